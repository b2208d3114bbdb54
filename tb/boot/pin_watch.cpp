#include "tb/boot/pin_watch.h"

#include <fmt/format.h>

#include "hw/arch/errors.h"
#include "tb/config/quantities.h"
#include "tb/waves/mismatch.h"

namespace pagewave {
namespace {

constexpr std::size_t kLastCycles = 256;
// Our own blocks need at most a search of every frame. A user's may take its own time.
constexpr std::uint64_t kLongestRequest = bit(22);

}  // namespace

PinWatch::PinWatch(const BootConfig& config, BootWiring wiring, BootWaves* waves,
                   const Symbols& symbols)
    : config_(config), wiring_(wiring), waves_(waves), symbols_(symbols) {}

void PinWatch::watch(BootEngine& engine) {
  engine_ = &engine;
  port_ = &engine.port();
  engine.port().set_listener(*this);
  const bool keeps = config_.run.check && config_.run.runs_rtl() && engine.lone_model() == nullptr;
  last_cycles_.resize(keeps ? kLastCycles : 0);
}

void PinWatch::on_cycle() {
  const CoreInputs& in = port_->pins();
  const CoreOutputs& out = port_->seen();
  memory_is_busy_ = out.mem_req.valid || (memory_is_busy_ && !in.mem_rsp.valid);
  if (!looks_away_) {
    if (waves_ != nullptr) waves_->on_cycle(wiring_.clock.now, wiring_.hart.csrs.retired(), *this);
    if (!last_cycles_.empty())
      last_cycles_[cycles_kept_++ % kLastCycles] = {wiring_.clock.now, sample_hart()};
  }
  const bool waits = (in.fetch.valid || in.data.valid || in.fence.valid) && !out.rsp.valid;
  if (!waits) cycles_unanswered_ = 0;
  if (waits && !memory_is_busy_ && ++cycles_unanswered_ > kLongestRequest)
    fail(fmt::format("a request has had no answer for {} cycles.", with_commas(kLongestRequest)),
         true);
}

HartSample PinWatch::sample_hart() const {
  return {wiring_.hart.pc(), wiring_.hart.csrs.retired(), port_->pins(), port_->seen()};
}

BoardSample PinWatch::sample_board() const {
  BoardSample board;
  board.hart = sample_hart();
  const CoreInputs& in = port_->pins();
  const BusRequest& request = port_->seen().mem_req;
  const CacheHierarchy& caches = wiring_.memory.caches();
  const bool is_harts = engine_->owner() == MemoryArbiter::Owner::kCore;
  if (request.valid && is_harts)
    board.cache_req = {true, CacheOp::kReference, request.addr, access_of(request)};
  board.cache_done = in.mem_rsp.valid && is_harts;
  for (const CacheLevel level : kCacheLevels) {
    if (caches.config()[level].is_fitted())
      board.caches.at(raw(level)) = caches.last_reference().at(raw(level));
  }
  return board;
}

void PinWatch::fail(const std::string& finding, bool blames_mmu) const {
  const std::uint64_t instruction = wiring_.hart.csrs.retired();
  const std::string text = fmt::format("{} at pc {}, instruction {}: {}",
                                       blames_mmu ? "the MMU is wrong" : "the guest forgot a fence",
                                       symbols_.describe(wiring_.hart.pc()), instruction, finding);
  if (!blames_mmu || cycles_kept_ == 0) throw CheckFailure(text);

  const MmuConfig widest = config_.core(Mode::kSv57).mmu;
  std::vector<WaveSignal> signals;
  std::vector<std::pair<Cycles, WaveValues>> cycles;
  for (std::size_t at = cycles_kept_ - std::min(cycles_kept_, kLastCycles); at < cycles_kept_;
       ++at) {
    SignalList list(widest, cycles.empty() ? &signals : nullptr);
    list.enter("pagewave_mmu");
    list.add("rst_ni", true);
    list_hart(last_cycles_[at % kLastCycles].second, list);
    cycles.emplace_back(last_cycles_[at % kLastCycles].first, list.take_values());
  }
  fail_with_waveform(
      fmt::format(
          "{}\nTo see inside your modules, add --waves inside.html --waves-from instruction:{}.",
          text, instruction - std::min<std::uint64_t>(instruction, 10)),
      "The pins in the last cycles", std::move(signals), cycles);
}

}  // namespace pagewave
