#include "tb/boot/bench_port.h"

namespace pagewave {

BenchPort::BenchPort(const BootConfig& config, BootWiring wiring, BootCounts& counts,
                     Onlookers onlookers, const Symbols& symbols)
    : config_(config),
      clock_(wiring.clock),
      memory_(wiring.memory),
      counts_(counts),
      onlookers_(onlookers),
      watches_requests_(onlookers.check != nullptr || onlookers.saver != nullptr),
      watch_(config, wiring, onlookers.waves, symbols),
      journal_(tracker_info(config.hardware.mmu.tracker.kind)),
      core_(config.core(config.first_mode())) {}

CoreResponse BenchPort::fetch(VirtualAddress address) {
  return watches_requests_ ? watched_request(address, Access::kFetch, nullptr)
                           : request(address, Access::kFetch, nullptr);
}

CoreResponse BenchPort::access(const DataRequest& request) {
  return watches_requests_ ? watched_request(request.vaddr, access_of(request.op), &request)
                           : this->request(request.vaddr, access_of(request.op), &request);
}

[[gnu::always_inline]] inline CoreResponse BenchPort::request(VirtualAddress vaddr, Access access,
                                                              const DataRequest* data) {
  HitShortcut::Passage passage;
  if (!may_cut_short_ || !shortcut_->pass(vaddr, access, passage))
    return request_on_pins(vaddr, access, data);

  const bool is_translated = passage.lookup != 0;
  const bool writes = data != nullptr && data->op == DataOp::kStore;
  const PhysicalAddress word_at{raw(passage.paddr) & ~low_bits(3)};
  const Access of_cache = writes || data == nullptr ? access : Access::kLoad;
  clock_.now +=
      HitShortcut::kHandshakes + passage.lookup + memory_.time_reference(word_at, of_cache, vaddr);
  counts_[Count::kReferences] += is_translated ? 1 : 0;
  if (writes) memory_.ram().write_lanes(word_at, data->strobes, data->word);
  return {true,          false,        false, 0, {}, writes ? 0 : memory_.ram().read(word_at),
          passage.paddr, is_translated};
}

[[gnu::noinline]] CoreResponse BenchPort::watched_request(VirtualAddress vaddr, Access access,
                                                          const DataRequest* data) {
  const std::optional<Context> context = context_for(csrs_, data == nullptr, core_);
  if (!context) return request(vaddr, access, data);
  if (onlookers_.check != nullptr) onlookers_.check->expect(vaddr, access, *context);
  const CoreResponse response = request(vaddr, access, data);
  if (onlookers_.check != nullptr) {
    if (const auto finding = onlookers_.check->judge(response))
      watch_.fail(finding->text, finding->blames_mmu);
  }
  if (onlookers_.saver != nullptr && !context->supervisor && !response.fault)
    onlookers_.saver->add(vaddr, access, csrs_.satp);
  return response;
}

[[gnu::noinline]] CoreResponse BenchPort::request_on_pins(VirtualAddress vaddr, Access access,
                                                          const DataRequest* data) {
  const Cycles began = clock_.now;
  const std::uint64_t walker_reads = counts_[Count::kWalkerReads];
  if (onlookers_.waves != nullptr) onlookers_.waves->note_request(vaddr, access);
  memory_.expect_access_to(vaddr);
  const CoreResponse response = data != nullptr ? pins_->access(*data) : pins_->fetch(vaddr);

  const auto count_if = [this](Count count, bool happened) { counts_[count] += happened ? 1 : 0; };
  const bool is_translated = context_for(csrs_, data == nullptr, core_).has_value();
  count_if(Count::kReferences, is_translated);
  count_if(Count::kTlbMisses, is_translated && !response.hit);
  count_if(Count::kWalks, counts_[Count::kWalkerReads] != walker_reads);
  count_if(Count::kPageFaults, response.cause == page_fault_cause(access));
  counts_[Count::kTrackerStallCycles] += pins_->held_off();
  if (data != nullptr && !response.fault)
    count_register_access(*data, response.paddr, clock_.now - began - pins_->held_off());

  if (onlookers_.waves != nullptr) onlookers_.waves->note_faults(counts_[Count::kPageFaults]);
  if (memory_.has_used_device()) attention_at = 0;
  if (shortcut_) shortcut_->forget();
  after_edges();
  return response;
}

void BenchPort::count_register_access(const DataRequest& data, PhysicalAddress paddr,
                                      Cycles cycles) {
  const std::uint64_t offset = raw(paddr) - raw(core_.register_base);
  if (offset >= PAGEWAVE_REGISTER_BYTES) return;
  counts_[Count::kTrackerRegisterCycles] += cycles;
  if (data.op != DataOp::kStore) return;
  if (offset == PAGEWAVE_COMMAND) ++counts_[Count::kTrackerCommands];
  journal_.note(static_cast<pagewave_register>(offset), static_cast<std::uint32_t>(data.word));
}

void BenchPort::fence(const Fence& fence) {
  ++counts_[Count::kFences];
  if (onlookers_.check != nullptr) onlookers_.check->note_fence(fence);
  pins_->fence(fence);
  if (shortcut_) shortcut_->forget();
  after_edges();
}

void BenchPort::pass_cycle() {
  if (may_cut_short_) {
    ++clock_.now;
    return;
  }
  pins_->pass_cycle();
  after_edges();
}

void BenchPort::set_csrs(const Csrs& csrs) {
  csrs_ = csrs;
  pins_->set_csrs(csrs);
  if (shortcut_) shortcut_->set_csrs(csrs);
  if (wanted_mode() != mode()) attention_at = 0;
}

void BenchPort::after_edges() {
  const CoreOutputs& seen = pins_->seen();
  if (seen.tick_irq != tick_irq_ || seen.log_irq != log_irq_) attention_at = 0;
  tick_irq_ = seen.tick_irq;
  log_irq_ = seen.log_irq;
  reconsider_shortcut();
}

void BenchPort::reconsider_shortcut() {
  may_cut_short_ = shortcut_ && shortcut_->is_at_rest(pins_->seen()) &&
                   (onlookers_.waves == nullptr || !onlookers_.waves->needs_every_cycle());
}

// `work` runs in machine mode, in cycles that nobody sees or counts.
void BenchPort::for_free(const std::function<void()>& work) {
  const Cycles now = clock_.now;
  memory_.set_free(true);
  watch_.look_away(true);
  pins_->set_csrs({});
  work();
  do {
    pins_->pass_cycle();
  } while (watch_.memory_is_busy());
  pins_->set_csrs(csrs_);
  watch_.look_away(false);
  memory_.set_free(false);
  clock_.now = now;
}

void BenchPort::leave_mmu() {
  for_free([this] {
    const auto get = [this](pagewave_register at) {
      const VirtualAddress address{raw(core_.register_base + at)};
      return pins_->access({true, false, address, DataOp::kLoad, 0xf}).word;
    };
    const std::uint64_t low = get(PAGEWAVE_DATA_LOW);
    journal_.note_reply(get(PAGEWAVE_DATA_HIGH) << 32 | low);
  });
}

void BenchPort::join_mmu(BootEngine& engine, Mode mode) {
  core_ = config_.core(mode);
  pins_ = &engine.port();
  watch_.watch(engine);
  if (onlookers_.check != nullptr) onlookers_.check->start_again(core_.mmu.geometry);
  for_free([this] {
    journal_.replay([this](pagewave_register at, std::uint32_t word) {
      const VirtualAddress address{raw(core_.register_base + at)};
      pins_->access({true, false, address, DataOp::kStore, 0xf, word});
    });
  });
  shortcut_.reset();
  if (CoreMmu* model = engine.lone_model()) {
    shortcut_ = std::make_unique<HitShortcut>(*model, memory_.ram().size());
    shortcut_->set_csrs(csrs_);
  }
  after_edges();
}

}  // namespace pagewave
