#include "tb/board/pin_engine.h"

#include <fmt/format.h>

#include "hw/arch/errors.h"
#include "hw/arch/memory_map.h"
#include "tb/board/board.h"
#include "tb/board/tlb_shadow.h"
#include "tb/io/terminal.h"
#include "tb/rtl/unit_ports.h"

namespace pagewave {
namespace {

// A user's search may take its own time.
constexpr std::uint64_t kEdgesForSlowDesigns = bit(20);

// The innermost handshake that has begun and not ended.
std::string_view stuck_handshake(const BlockOutputs& out) {
  if (out.walk_cache.pte_req.valid)
    return "The walk cache holds pte_req_valid_o, though memory has taken it.";
  if (!out.walk_cache.req_ready)
    return "The walk cache took a request, and never raises rsp_valid_o.";
  if (!out.l2_tlb.miss_ready && out.walker.walk_ready)
    return "The second-level TLB took a miss, and never raises answer_valid_o.";
  if (out.walker.pte_req.valid)
    return "The walker holds pte_req_valid_o, though memory has taken it.";
  if (out.tracker.stamp_req.valid)
    return "The tracker holds stamp_req_valid_o, though memory has taken it.";
  if (out.tlb.walk.valid && !out.walker.walk_ready)
    return "The TLB holds walk_valid_o, and the walker never raises walk_ready_o.";
  if (out.tlb.walk.valid) return "The TLB holds walk_valid_o, though the walker is ready.";
  if (!out.walker.walk_ready) return "The walker took a walk, and never raises refill_valid_o.";
  if (!out.tlb.req_ready)
    return "The TLB is busy and the walker idle: walk_valid_o or refill_valid_o was lost.";
  if (!out.tracker.cmd_ready)
    return "The tracker is busy, and never raises reply_valid_o or cmd_ready_o.";
  return "Every block is idle: a request was taken and never answered.";
}

class PinEngine final : public Engine {
 public:
  PinEngine(const HardwareConfig& config, Fitted fitted, std::vector<CycleWatcher*> watchers)
      : config_(config),
        board_("board", config, fitted),
        clock_(board_.running_clock),
        mmu_(board_.mmu),
        watchers_(std::move(watchers)),
        has_unit_(fitted.rtl != nullptr && own_unit_of(*fitted.rtl)) {
    if (!fitted.model && !has_unit_ && !config.mmu.tlb.is_absent) shadow_.emplace(config.mmu);
    drive(mmu_.tick_period, config.tick_period);
    drive(mmu_.stamp_base, raw(memory_map(config.mmu.geometry, config.mmu.frames).stamps));
    in_kernel([this] { clock_.reset_edge(); });
    drive(board_.rst_n, true);
    board_.clock.take_over_from_kernel();
    board_.clock.wake_all();
  }

  Cycles now() const override { return clock_.now(); }

  void idle(Cycles cycles) override {
    for (const Cycles end = now() + cycles; now() < end;) advance(end - now());
  }

  void set_context(const Context& context) override {
    drive(mmu_.ctx, {context});
    board_.clock.wake_all();
  }

  TranslateResponse translate(VirtualAddress address, Access access) override {
    const Cycles start = now();
    send(mmu_.req, {true, address, access}, mmu_.req_ready, "req_ready_o");
    const TranslateResponse response = receive(mmu_.rsp, "rsp_valid_o");
    translation_cycles_ = now() - start;
    if (shadow_ && !response.hit && !response.fault)
      shadow_->fill(board_.slot_touched_in_rtl(), address, mmu_.ctx.read().asid);
    data_request_ = {true, CacheOp::kReference, response.paddr, access, address};
    return response;
  }

  TlbEntry tlb_victim(Access access) override {
    return shadow_ ? shadow_->last_victim() : Engine::tlb_victim(access);
  }

  bool tlb_holds(Page page, Asid asid, Access access) override {
    return shadow_ ? shadow_->holds(page, asid, access) : Engine::tlb_holds(page, asid, access);
  }

  void pass_mmu_by(PhysicalAddress address, Access access) override {
    data_request_ = {true, CacheOp::kReference, address, access};
  }

  Cycles lookup_cycles() const override { return board_.lookup_cycles(translation_cycles_); }
  bool l2_tlb_hit() const override { return board_.l2_tlb_hit(); }

  void retire() override {
    if (!config_.caches.has_caches()) return elapse(1, config_.data_latency);
    drive(board_.cache_req, data_request_);
    elapse(1, 1);
    drive(board_.cache_req, {});
    await_caches();
  }

  void await_tracker() override {
    await([this] { return mmu_.cmd_ready.read(); }, "cmd_ready_o");
  }

  void pass_gap(std::uint32_t gap) override { elapse(gap, gap); }
  bool tick_due() const override { return mmu_.tick_due.read(); }
  void take_tick() override {
    pulse(mmu_.tick_take, true);
    if (config_.mmu.tracker.tick_stall > 0) await_tracker();
  }

  std::uint64_t access_memory(const MemoryRequest& request) override {
    send(board_.os_req, request, board_.os_req_ready, "the memory's req_ready_o");
    return receive(board_.os_rsp, "the memory's rsp_valid_o").data;
  }

  void flush_frame(Frame frame, bool drop) override {
    if (!config_.caches.has_caches()) return;
    pulse(board_.cache_req, {true, drop ? CacheOp::kFlush : CacheOp::kClean,
                             config_.mmu.geometry.address_in(frame, {})});
    await_caches();
  }

  void fence(const Fence& fence) override {
    if (shadow_) shadow_->fence(fence);
    pulse(mmu_.fence, {fence, true});
  }

  void write_tlb(const TlbWrite& entry) override { pulse(mmu_.entry, {entry, true}); }

  TrackerReply command(const TrackerCommand& command) override {
    send(mmu_.cmd, {command, true}, mmu_.cmd_ready, "cmd_ready_o");
    const CommandResponse& reply = receive(mmu_.reply, "reply_valid_o");
    return {reply.data, reply.tie};
  }

  void start_disk(const DiskRequest& request) override {
    pulse(board_.disk_submit, {request, true});
  }

  bool disk_interrupt() const override { return board_.disk_irq.read(); }

  void await_disk() override {
    while (!disk_interrupt()) {
      if (!board_.awaits_disk() || !advance(kForever)) time_out("the disk's irq_o");
    }
  }

  void acknowledge_disk() override { pulse(board_.disk_irq_ack, true); }

  void stop() override {
    settle();
    for (CycleWatcher* watcher : watchers_) watcher->on_stop(now(), board_);
    if (board_.free_clock) in_kernel(FreeClock::stop);
  }

  HardwareTraffic traffic() const override { return board_.traffic(); }
  HardwareView view() override { return board_.view(); }

 private:
  template <class Step>
  std::invoke_result_t<Step> in_kernel(Step step) {
    try {
      return step();
    } catch (const sc_core::sc_report& report) {
      // The kernel wraps what a module throws.
      throw CheckFailure(fmt::format("in cycle {}, {}", now(), report.get_msg()));
    } catch (const std::exception& failure) {
      if (board_.free_clock) throw;
      throw CheckFailure(fmt::format("in cycle {}, {}", now(), failure.what()));
    } catch (...) {
      throw CheckFailure(
          fmt::format("in cycle {}, a module threw what is no std::exception", now()));
    }
  }

  // On a free clock, a user's process may be waiting for the change.
  template <class T>
  void drive(Wire<T>& wire, const T& value) {
    if (board_.free_clock) return wire.write(value);
    wire.drive(value);
  }

  void settle() {
    if (board_.free_clock) in_kernel([this] { board_.free_clock->settle(); });
  }

  [[gnu::flatten]] bool advance(Cycles limit) {
    if (!watchers_.empty()) settle();
    for (CycleWatcher* watcher : watchers_) {
      watcher->on_cycle(now(), board_);
      limit = std::min(limit, watcher->longest_jump(now()));
    }
    // Without the gates, one wait may take the host minutes.
    if (board_.free_clock) throw_if_interrupted();
    return in_kernel([&] { return clock_.advance(limit); });
  }

  template <class Condition>
  void await(Condition has_come, std::string_view signal) {
    // Our own blocks need at most a search of every frame or a flush of every TLB entry.
    const std::uint64_t most_edges =
        1000 + config_.mmu.frames + 8 * config_.mmu.first_level_entries() + kEdgesForSlowDesigns;
    for (std::uint64_t edges = 0; !has_come();) {
      if (!board_.awaits_memory()) ++edges;
      if (edges > most_edges || !advance(kForever)) time_out(signal);
      if (edges % 1024 == 1023) throw_if_interrupted();
    }
  }

  void await_caches() {
    await([this] { return board_.cache_done.read(); }, "the caches' done_o");
  }

  [[noreturn]] void time_out(std::string_view signal) const {
    const bool is_units = has_unit_ && !mmu_.req_ready.read();
    throw CheckFailure(
        fmt::format("time-out in cycle {}: the CPU is waiting for {}. {}", now(), signal,
                    is_units ? "Your translation_unit never raises done_o, or never lowers busy_o."
                             : stuck_handshake(board_.sample_mmu().outputs)));
  }

  template <class T>
  void pulse(Wire<T>& wire, const T& value) {
    drive(wire, value);
    advance(1);
    drive(wire, T{});
  }

  template <class T>
  void send(Wire<T>& wire, const T& request, const Wire<bool>& ready, std::string_view signal) {
    if (!ready.read()) {
      drive(wire, request);
      await([&] { return ready.read(); }, signal);
    }
    pulse(wire, request);
  }

  template <class T>
  const T& receive(const Wire<T>& wire, std::string_view signal) {
    await([&] { return wire.read().valid; }, signal);
    return wire.read();
  }

  void elapse(std::uint32_t amount, Cycles cycles) {
    if (config_.tick_period == 0) return idle(cycles);
    pulse(mmu_.elapse, {true, amount});
    idle(cycles - 1);
  }

  HardwareConfig config_;
  Board board_;
  BenchClock& clock_;
  MmuWires& mmu_;
  std::vector<CycleWatcher*> watchers_;
  bool has_unit_;              // of the user's
  CacheRequest data_request_;  // these two are of the last translation
  Cycles translation_cycles_ = 0;
  std::optional<TlbShadow> shadow_;  // when only the RTL runs
};

}  // namespace

std::unique_ptr<Engine> make_pin_engine(const HardwareConfig& config, Fitted fitted,
                                        std::vector<CycleWatcher*> watchers) {
  return std::make_unique<PinEngine>(config, fitted, std::move(watchers));
}

}  // namespace pagewave
