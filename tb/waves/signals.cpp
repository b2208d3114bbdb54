#include "tb/waves/signals.h"

#include "hw/arch/memory_map.h"
#include "sw/vm/page_entry.h"

namespace pagewave {
namespace {

// Some of the MMU's inputs, under their own names.
void add_only(SignalList& list, const BoardSample& board,
              std::initializer_list<std::string_view> wanted) {
  if (board.hart) return;
  for_each_pin(board.inputs, [&](auto channel, auto field, auto value, bool /*carried*/) {
    if (std::find(wanted.begin(), wanted.end(), channel) == wanted.end()) return;
    list.add_pin(channel, field, "_i", value);
  });
}

// What the CPU and the OS are doing. The cycles of a translation are all one thing to them.
void list_os(const CycleSample& sample, SignalList& list) {
  if (sample.board.hart) return list_hart(*sample.board.hart, list);
  const BenchStatus& status = sample.status;
  const bool walking =
      list.config().has_walker() && sample.mmu.internals.tlb_state != TlbState::kIdle;
  const bool evicted = status.evictions > 0;
  const MemoryRequest& request = sample.board.os_req;
  list.enter("os");
  list.add_number("reference", status.reference, 64, Notation::kDecimal);
  list.add("process", status.in_flight.process);
  list.add("activity", walking ? Activity::kWalk : status.activity);
  list.add_number("page_faults", status.faults, 64, Notation::kDecimal);
  list.add("victim_frame", status.last_eviction.choice.victim, evicted);
  list.add("victim_page", status.last_eviction.page, evicted);
  list.add("victim_modified", status.last_eviction.modified);
  // The PTE of a resident page that the OS last saw. Under a clock policy, this is the hand.
  const PageEntry entry(status.os_word);
  const bool is_resident =
      entry.place() == PageEntry::Place::kMapped &&
      status.os_address >= memory_map(list.config().geometry, list.config().frames,
                                      list.config().tracker.log_entries)
                               .tables;
  list.add("pte_frame", entry.frame(), is_resident);
  list.add("pte_r", pte::has_all(Pte{entry.word()}, pte::kReferenced), is_resident);
  list.add("pte_m", pte::has_all(Pte{entry.word()}, pte::kModified), is_resident);
  list.add("mem_op", request.op, request.valid);
  list.add("mem_addr", request.addr, request.valid);
  list.add("mem_written", request.data, request.valid && request.op == MemoryOp::kWrite);
  list.add("mem_read", sample.board.os_rsp.data, sample.board.os_rsp.valid);
}

void list_tlb(const CycleSample& sample, SignalList& list) {
  const Tlb::Outputs& out = sample.mmu.outputs.tlb;
  list.enter("mmu.tlb");
  add_only(list, sample.board, {"req", "ctx", "fence"});
  list.add("state", sample.mmu.internals.tlb_state);
  list.add_ports(out, "_o");
  const MmuConfig& config = list.config();
  const std::uint32_t slot = raw(out.touch.slot);
  const bool in_itlb = config.itlb && slot >= config.tlb.entries();
  if (config.itlb) list.add("in_itlb", in_itlb, out.touch.valid);
  list.add("way",
           in_itlb ? (slot - config.tlb.entries()) % config.itlb->ways : slot % config.tlb.ways,
           out.touch.valid);
  list.add("cause", page_fault_cause(sample.status.in_flight.access),
           out.rsp.valid && out.rsp.fault);
  if (!config.l2_tlb) return;
  list.enter("mmu.l2_tlb");
  list.add_ports(sample.mmu.outputs.l2_tlb, "_o");
}

void list_software_refill(const CycleSample& sample, SignalList& list) {
  const Refill& refill = sample.mmu.outputs.walker.refill;
  list.enter("mmu.refill");
  add_only(list, sample.board, {"entry"});
  list.add("miss_traps", refill.valid && refill.fault);
  list.add("fills_tlb", refill.valid && !refill.fault);
}

void list_walker(const CycleSample& sample, SignalList& list) {
  if (!list.config().has_walker()) return list_software_refill(sample, list);
  const BlockInternals& inside = sample.mmu.internals;
  list.enter("mmu.walker");
  list.add("state", inside.walker_state);
  list.add("level", inside.walker_level, inside.walker_state != WalkerState::kIdle);
  list.add("pte", inside.walker_pte);
  list.add("pte_r", pte::has_all(inside.walker_pte, pte::kReferenced));
  list.add("pte_m", pte::has_all(inside.walker_pte, pte::kModified));
  list.add_ports(sample.mmu.outputs.walker, "_o");
  const Refill& refill = sample.mmu.outputs.walker.refill;
  list.add("refill_r", pte::has_all(refill.pte, pte::kReferenced), refill.valid && !refill.fault);
  list.add("refill_m", pte::has_all(refill.pte, pte::kModified), refill.valid && !refill.fault);
  if (list.config().walk_cache > 0) {
    list.enter("mmu.walk_cache");
    list.add_ports(sample.mmu.outputs.walk_cache, "_o");
  }
  // Memory answers whichever of the two is next to it.
  add_only(list, sample.board, {"pte_req_ready", "pte_rsp"});
}

void list_timer(const CycleSample& sample, SignalList& list) {
  list.enter("mmu.timer");
  add_only(list, sample.board, {"tick_period", "elapse"});
  list.add_number("elapsed", sample.mmu.internals.timer_elapsed, 33, Notation::kDecimal);
  list.add_ports(sample.mmu.outputs.timer, "_o");
  add_only(list, sample.board, {"tick_take"});
}

void list_tracker(const CycleSample& sample, SignalList& list) {
  const BlockInternals& inside = sample.mmu.internals;
  const bool searching = inside.tracker_state == TrackerState::kSearch &&
                         is_scored(list.config().tracker.kind) &&
                         list.config().tracker.search == SearchKind::kSerial;
  list.enter("mmu.tracker");
  add_only(list, sample.board, {"cmd"});
  list.add("state", inside.tracker_state);
  list.add_number("lru_counter", inside.lru_counter, 64, Notation::kDecimal);
  list.add_tracker_values(inside.values);
  list.add("search_frame", inside.search_frame, searching);
  list.add("search_best", inside.search_best, searching && raw(inside.search_frame) > 0);
  list.add_ports(sample.mmu.outputs.tracker, "_o");
  const CommandResponse& reply = sample.mmu.outputs.tracker.reply;
  list.add_number("reply", reply.valid ? WaveValue(reply.data) : std::nullopt, 64,
                  Notation::kDecimal);
  add_only(list, sample.board, {"stamp_req_ready", "stamp_rsp"});
}

void list_disk(const CycleSample& sample, SignalList& list) {
  if (sample.board.hart) return;
  const DiskSubmit& submit = sample.board.disk_submit;
  list.enter("disk");
  list.add("submit_valid_i", submit.valid);
  list.add("submit_write_i", submit.write);
  list.add("submit_block_i", submit.block);
  list.add("submit_frame_i", submit.frame);
  list.add("busy", sample.board.disk_busy);
  list.add("irq_o", sample.board.disk_irq);
  list.add("irq_ack_i", sample.board.disk_irq_ack);
}

void list_caches(const CycleSample& sample, SignalList& list) {
  const BoardSample& board = sample.board;
  if (!board.caches[raw(CacheLevel::kL1)]) return;
  list.enter("caches");
  list.add("req_valid_i", board.cache_req.valid);
  list.add("req_op_i", board.cache_req.op);
  list.add("req_addr_i", board.cache_req.addr);
  list.add("req_access_i", board.cache_req.access);
  for (const CacheLevel level : kCacheLevels) {
    if (const auto& outcome = board.caches.at(raw(level)))
      list.add(name_of(level), *outcome, *outcome != CacheOutcome::kNotAsked);
  }
  list.add("done_o", board.cache_done);
}

void list_entries(const CycleSample& sample, SignalList& list) {
  list.enter("mmu.tlb.entries");
  list.add_tlb_entries(sample.insides.tlb_entries);
}

void list_inside(const CycleSample& sample, SignalList& list) {
  list.add_traced(sample.insides.traced);
}

}  // namespace

void SignalList::add_tracker_values(const TrackerValues& values) {
  const TrackerSpec& spec = config_.tracker;
  const std::vector<ValueField> fields = tracker_info(spec.kind).signals(spec);
  for (std::size_t frame = 0; frame < std::min<std::size_t>(kShownFrames, config_.frames);
       ++frame) {
    for (const ValueField& field : fields) {
      add_number(std::string(field.stem) + "_" + std::to_string(frame),
                 values.at(frame) >> field.low_bit & low_bits(field.width), field.width,
                 field.in_binary ? Notation::kBinary : Notation::kDecimal);
    }
  }
}

void list_hart(const HartSample& hart, SignalList& list) {
  list.enter("hart");
  list.add("pc", raw(hart.pc));
  list.add_number("instructions", hart.instructions, 64, Notation::kDecimal);
  list.enter("pagewave_mmu");
  list.add_ports(hart.to_mmu, "_i");
  list.add_ports(hart.from_mmu, "_o");
}

void list_group(WaveGroup group, const CycleSample& sample, SignalList& list) {
  constexpr std::array kListers = {list_os,   list_tlb,     list_walker, list_timer, list_tracker,
                                   list_disk, list_entries, list_inside, list_caches};
  kListers.at(raw(group))(sample, list);
}

}  // namespace pagewave
