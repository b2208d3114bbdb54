#include "tb/verify/behaviour/unit_round.h"

#include <fmt/format.h>

#include "tb/verify/behaviour/translation_rules.h"

namespace pagewave {
namespace {

constexpr std::string_view kAddresses = "translations";
constexpr std::string_view kTags = "tags";
constexpr std::string_view kForgets = "fences";
constexpr std::string_view kInvalidPages = "invalid pages";
constexpr std::string_view kReadOnly = "write protection";
constexpr std::string_view kNeedless = "no needless faults";
constexpr std::string_view kKeeps = "keeps what is written";
constexpr std::string_view kHitPin = "hit flag";

bool is_valid(Pte leaf) { return pte::has_all(leaf, pte::kValid); }

bool allows(Pte leaf, Access kind) { return is_valid(leaf) && pte::permits(leaf, kind, {}); }

}  // namespace

UnitRound::UnitRound(const OwnUnit& unit, const Geometry& geometry, const std::vector<Page>& pages,
                     std::size_t spaces, MmuTrial& trial, Random& random)
    : unit_(unit),
      geometry_(geometry),
      trial_(trial),
      random_(random),
      tables_(unit, geometry, random) {
  const unsigned asid_bits = unit.asid_bits(geometry);
  std::uint64_t asid = random.below(bit(asid_bits));
  for (; spaces > 0; --spaces, asid ^= bit(random.below(asid_bits))) {
    const std::optional<PhysicalAddress> root = tables_.new_table(geometry.levels() - 1);
    if (!root) break;
    for (const Page page : pages) {
      const std::optional<PhysicalAddress> leaf = tables_.leaf_address(*root, page);
      if (!leaf || is_valid(tables_.read(*leaf))) continue;
      tables_.write(*leaf, tables_.any_leaf());
      mappings_.push_back({{*root, Asid{static_cast<std::uint16_t>(asid)}}, page, *leaf});
    }
  }
  if (mappings_.empty()) {
    throw InputError(
        fmt::format("your {} can reach only {} bits of address, and the page tables of this "
                    "geometry do not fit there. Check --table-bits, or widen root_i, mem_addr_o "
                    "and mem_rdata_i.",
                    kUnitModule, unit.table_bits(geometry)));
  }
  context_ = mappings_.front().space;
  MmuInputs idle;
  idle.ctx = {context_};
  trial_.reset(idle);
}

UnitRound::Outcome UnitRound::access(Place place, Access kind) {
  Mapping& mapping = mappings_.at(place);
  context_ = mapping.space;
  asked_ = {&mapping,
            VirtualAddress{raw(geometry_.address_of(mapping.page)) |
                           random_.below(geometry_.page_bytes())},
            kind};
  Outcome outcome;
  TranslateResponse response = ask(outcome.latency);
  outcome.hit = response.hit && !asked_->read_leaf;
  judge(response);
  judge_hit(response);

  const Pte leaf = leaf_of(mapping);
  mapping.may_be_held |= is_valid(leaf) && (!unit_.has("write_i") || allows(leaf, kind));
  if (is_right_ && response.fault && unit_.has("write_i") && allows(leaf, kind)) {
    refill(mapping, pte::with(leaf, pte::usage_bits(kind)));
    Cycles of_restart = 0;
    response = ask(of_restart);
    trial_.tried(kKeeps);
    if (!response.hit) fail(kKeeps, "missed, just after write_i for its page");
    judge(response);
  }
  asked_.reset();
  return outcome;
}

void UnitRound::change(Place place) {
  Mapping& mapping = mappings_.at(place);
  if (tables_.mend_pointer()) return;
  if (geometry_.levels() > 1 && unit_.has("mem_valid_o") && random_.percent(15))
    return cut_off(mapping);
  const Pte old = tables_.read(mapping.leaf);
  const Pte leaf = tables_.any_leaf();
  tables_.write(mapping.leaf,
                is_valid(old) && random_.percent(30) ? pte::without(leaf, pte::kValid) : leaf);
  if (!is_valid(old)) return;  // the OS maps a page without a fence
  mapping.old_frame = Frame{pte::ppn(old)};
  mapping.may_be_held = false;
  MmuInputs in;
  in.fence = {{random_.percent(85), geometry_.address_of(mapping.page), true, mapping.space.asid},
              true};
  step(in);
}

void UnitRound::cut_off(const Mapping& mapping) {
  tables_.cut_pointer(mapping.space.root, mapping.page);
  MmuInputs in;
  in.fence.valid = true;
  step(in);
}

Pte UnitRound::leaf_of(const Mapping& mapping) const {
  const Pte leaf = tables_.read(mapping.leaf);
  return tables_.is_cut_off(mapping.space.root, mapping.page) ? pte::without(leaf, pte::kValid)
                                                              : leaf;
}

void UnitRound::rest(Cycles cycles) {
  for (; cycles > 0; --cycles) step({});
}

void UnitRound::step(MmuInputs in) {
  in.ctx = {context_};
  const MemoryRequest request = trial_.out().pte_req;
  memory_.drive(request, in.pte_req_ready, in.pte_rsp, random_, [&] { return serve(request); });
  if (in.entry.valid) in.pte_rsp = in.entry.as_word();
  trial_.step(in);
}

std::uint64_t UnitRound::serve(const MemoryRequest& request) {
  const Pte old = tables_.read(request.addr);
  if (request.op == MemoryOp::kRead) {
    // It may be fetching a page ahead of its use.
    const bool is_ahead = std::exchange(is_reading_ahead_, false) || !is_asking_;
    for (Mapping& mapping : mappings_) {
      if (mapping.leaf != request.addr) continue;
      if (!is_ahead && asked_ && asked_->mapping == &mapping) {
        asked_->read_leaf = true;
      } else {
        mapping.may_be_held = true;
      }
    }
    return raw(old);
  }
  const bool is_stored_to = asked_ && asked_->mapping->leaf == request.addr &&
                            asked_->kind == Access::kStore && allows(old, Access::kStore);
  const Pte written{request.data};
  const Pte most = pte::with(old, pte::usage_bits(is_stored_to ? Access::kStore : Access::kLoad));
  const bool only_marks = pte::has_all(written, raw(old)) && pte::has_all(most, raw(written));
  if (written != old && !(only_marks && allows(old, Access::kLoad))) {
    fail(kUsageBits,
         fmt::format("changed the word at {:#x} from {:#x} to {:#x}. A write may only set "
                     "R (bit 6) in a valid leaf, and M (bit 7) for a store to it",
                     raw(request.addr), raw(old), raw(written)));
  }
  tables_.write(request.addr, written);
  return raw(old);
}

TranslateResponse UnitRound::ask(Cycles& latency) {
  while (!trial_.out().req_ready) step({});
  MmuInputs in;
  in.req = {true, asked_->address, asked_->kind};
  const Cycles start = trial_.now();
  is_reading_ahead_ = trial_.out().pte_req.valid;
  is_asking_ = true;
  for (step(in); !trial_.out().rsp.valid; step({})) {
    if (trial_.now() - start < kPatience) continue;
    Trial::give_up(fmt::format("the {} at {:#x} has waited {} cycles for done_o to rise{}",
                               name_of(asked_->kind), raw(asked_->address), kPatience,
                               unit_.has("busy_o") ? ", or busy_o to fall" : ""));
  }
  is_asking_ = false;
  trial_.tried(kHandshakes);
  latency = trial_.now() - start;
  return trial_.out().rsp;
}

void UnitRound::refill(const Mapping& mapping, Pte leaf) {
  tables_.write(mapping.leaf, leaf);
  rest(1 + random_.below(3));
  MmuInputs in;
  in.entry = {{leaf, 0}, true};
  step(in);
}

void UnitRound::judge(const TranslateResponse& response) {
  const Mapping& mapping = *asked_->mapping;
  const Pte leaf = leaf_of(mapping);
  const bool by_software = unit_.has("write_i");
  if (mapping.old_frame) trial_.tried(kForgets);
  trial_.tried(kTags);
  if (!is_valid(leaf) && !by_software) trial_.tried(kInvalidPages);
  if (by_software && !response.hit) return;

  const bool is_marked = pte::has_all(leaf, pte::usage_bits(asked_->kind));
  const bool must_refuse = !allows(leaf, asked_->kind) || (by_software && !is_marked);
  if (is_valid(leaf)) trial_.tried(must_refuse ? kReadOnly : kNeedless);
  if (response.fault) {
    if (must_refuse || (by_software && !mapping.may_be_held)) return;
    return fail(kNeedless, fmt::format("faulted, but the PTE {:#x} allows it", raw(leaf)));
  }
  trial_.tried(kAddresses);
  if (!is_valid(leaf) ||
      response.paddr != geometry_.address_in(Frame{pte::ppn(leaf)}, asked_->address))
    return blame_address(response.paddr, leaf);
  if (must_refuse) {
    return fail(
        kReadOnly,
        by_software
            ? "had no fault_o, though its page was written with writable_i low"
            : fmt::format("had no fault_o, though W (bit 2) is clear in its PTE {:#x}", raw(leaf)));
  }
  if (!unit_.has("mem_write_o")) return;
  trial_.tried(kUsageBits);
  if (!is_marked)
    fail(kUsageBits,
         fmt::format("was answered while its PTE in memory was still {:#x}", raw(leaf)));
}

void UnitRound::judge_hit(const TranslateResponse& response) {
  if (!unit_.has("hit_o")) return;
  trial_.tried(kHitPin);
  if (!response.hit || asked_->mapping->may_be_held) return;
  if (unit_.has("write_i") || asked_->read_leaf) {
    fail(kHitPin,
         fmt::format(
             "had hit_o, though its page has not been {} since the last reset or fence of it",
             unit_.has("write_i") ? "written" : "used"));
  }
}

// Frames are random, so a wrong address tells which entry the unit took it from.
void UnitRound::blame_address(PhysicalAddress found, Pte leaf) {
  const Mapping& mapping = *asked_->mapping;
  const Frame frame = geometry_.frame_of(found);
  const std::string gave = fmt::format(
      "gave {:#x}, where {}", raw(found),
      is_valid(leaf) ? fmt::format("{:#x} is right", raw(geometry_.address_in(Frame{pte::ppn(leaf)},
                                                                              asked_->address)))
                     : "its page is invalid");
  if (tables_.is_cut_off(mapping.space.root, mapping.page) && asked_->read_leaf)
    return fail(kInvalidPages, gave + ". A PTE above the last level has its valid bit clear");
  if (!is_valid(leaf) && asked_->read_leaf)
    return fail(kInvalidPages, gave + ", and fault_o must be high");
  if (frame == Frame{pte::ppn(leaf)} && is_valid(leaf))
    return fail(kAddresses, gave + ". The offset is wrong");
  if (frame == mapping.old_frame) {
    return fail(kForgets,
                fmt::format("{}. That is the page's old frame, which {} should have removed", gave,
                            unit_.has("drop_i")    ? "drop_i or a flush"
                            : unit_.has("flush_i") ? "flush_i"
                                                   : "rst_ni"));
  }
  for (const Mapping& other : mappings_) {
    if (&other == &mapping || !other.may_be_held ||
        Frame{pte::ppn(tables_.read(other.leaf))} != frame)
      continue;
    return fail(
        kTags,
        fmt::format("{}. That is the frame of page {:#x}{}, and this is page {:#x}", gave,
                    raw(other.page),
                    other.space.root == mapping.space.root ? "" : " of another address space",
                    raw(mapping.page)));
  }
  fail(kAddresses, gave);
}

void UnitRound::fail(std::string_view property, const std::string& why) {
  if (!std::exchange(is_right_, false)) return;
  trial_.fail(property, asked_ ? fmt::format("the {} at {:#x} {}", name_of(asked_->kind),
                                             raw(asked_->address), why)
                               : "the unit " + why);
}

}  // namespace pagewave
