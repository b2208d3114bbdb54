// Plays the CPU, the OS and the memory round a whole MMU.
//
// It makes one access for every two of --cycles, however long the design takes over them, so a slow
// design is tried as hard as a quick one. A latency that it measures is the mean number of cycles
// from the taking of a request to its answer. It also counts how often R is set ahead of use, since
// that makes a page look used to the OS.
#include <fmt/format.h>

#include <deque>

#include "tb/rtl/adapter.h"
#include "tb/verify/behaviour/memory_timing.h"
#include "tb/verify/behaviour/translation_rules.h"

namespace pagewave {
namespace {

constexpr std::string_view kCanonical = "non-canonical addresses";
constexpr std::string_view kTouches = "touches";
constexpr std::string_view kHitFlag = "hit flag";

// How one round, from a reset to the next, treats the design.
struct RoundPlan {
  std::vector<Page> pages;
  Asid first_asid{};
  std::uint64_t accesses = 0;
  std::uint64_t changes = 0;       // the chance of one in a cycle, in percent
  std::uint64_t broad_fences = 0;  // the share that name no address; few let a large TLB fill
  bool is_calm = false;            // only loads that succeed, for measuring
  bool walker_sees_fences = false;
};

class TranslationRound {
 public:
  TranslationRound(const MmuConfig& config, const RoundPlan& plan, MmuTrial& trial, Random& random)
      : config_(config),
        plan_(plan),
        trial_(trial),
        random_(random),
        spaces_(config.geometry, plan.pages, plan.first_asid, plan.is_calm, random),
        touch_(trial.rtl(), "mmu.u_tlb", "tlb", "_o"),
        context_(spaces_.contexts().front()),
        page_(plan.pages.front()) {}

  // It ends at its first failure, since one wrong entry would be blamed for much else.
  void play() {
    trial_.reset({});
    last_answer_ = trial_.now();
    while (is_right_ && answered_ < plan_.accesses) {
      drive();
      observe();
    }
  }

  std::uint64_t marked_ahead() const { return marked_ahead_; }

  void report_measurements() {
    if (!is_right_) return;
    trial_.measure("hit rate", {100 * hit_latency_.count, answered_}, "%");
    trial_.measure("hit latency", hit_latency_, "cycles");
    trial_.measure("miss latency", miss_latency_, "cycles");
  }

 private:
  struct Place {
    Context space;
    Page page{};
  };

  const Geometry& geometry() const { return config_.geometry; }
  template <class T>
  const T& any_of(const std::vector<T>& items) {
    return items[random_.below(items.size())];
  }

  VirtualAddress address_within(Page page) {
    const std::uint64_t address =
        raw(geometry().address_of(page)) | random_.below(geometry().page_bytes());
    const unsigned spare = 64 - geometry().address_bits();
    if (plan_.is_calm || spare == 0 || random_.percent(96)) return VirtualAddress{address};
    const std::uint64_t flips =
        random_.percent(80) ? bit(63 - random_.below(spare)) : ~low_bits(geometry().address_bits());
    return VirtualAddress{address ^ flips};
  }

  void enter(const Context& space) {
    context_.root = space.root;
    context_.asid = space.asid;
  }

  void choose_context() {
    if (random_.percent(20)) enter(any_of(spaces_.contexts()));
    if (random_.percent(75)) return;
    context_ = {context_.root,       context_.asid,       random_.percent(30),
                random_.percent(55), random_.percent(40), random_.percent(85)};
  }

  void offer() {
    Access access = Access::kLoad;
    if (plan_.is_calm) {
      const std::size_t pages = plan_.pages.size();
      page_ = plan_.pages[calm_pages_.below(calm_pages_.percent(80) ? (pages + 3) / 4 : pages)];
    } else {
      if (open_.empty()) choose_context();
      // Staying on a page shows what the last access, or the last fence, left behind.
      if (random_.percent(60)) page_ = any_of(plan_.pages);
      if (changed_ && open_.empty() && !fence_.valid && random_.percent(70)) {
        enter(changed_->space);
        page_ = changed_->page;
        changed_.reset();
      }
      access = static_cast<Access>(random_.below(3));
    }
    recent_.at(offers_++ % recent_.size()) = {context_, page_};
    offered_ = {{true, address_within(page_), access}, context_, trial_.now()};
  }

  void detach_walked_table() {
    const OpenAccess& access = open_.front();
    if (!geometry().is_canonical(access.request.vaddr)) return;
    const Page page = geometry().page_of(access.request.vaddr);
    spaces_.detach(access.context.root, page, trial_.now());
    changed_ = {access.context, page};
    fence_ = {{}, true};
  }

  // A change is mostly followed by a fence, which mostly covers it.
  void disturb() {
    --disturbances_left_;
    if (!open_.empty() && open_.front().read_memory && random_.percent(5))
      return detach_walked_table();
    // It goes for what is being walked, or is likely to be cached.
    const Place place = offers_ == 0 || random_.percent(50)
                            ? Place{context_, page_}
                            : recent_.at(random_.below(std::min(offers_, recent_.size())));
    const Context& space = place.space;
    if (random_.percent(90)) spaces_.change(space.root, place.page, trial_.now());
    changed_ = place;
    const bool by_vaddr = !random_.percent(plan_.broad_fences);
    const bool by_asid = random_.percent(50);
    const Page page = by_vaddr && random_.percent(85) ? place.page : any_of(plan_.pages);
    const Asid asid = by_asid && random_.percent(85) ? space.asid : any_of(spaces_.contexts()).asid;
    fence_ = {{by_vaddr, address_within(page), by_asid, asid}, random_.percent(85)};
  }

  std::uint64_t serve(const MemoryRequest& request) {
    TableHistory& tables = spaces_.tables();
    if (!open_.empty()) note_read(open_.front(), request.addr);
    if (request.op == MemoryOp::kRead) {
      contexts_since_read_ = {context_};
      return raw(tables.read(request.addr));
    }
    // Between the read and the write, so that every bit of the comparison is tried.
    if (request.op == MemoryOp::kCompareAndWrite && disturbances_left_ > 0 && random_.percent(25)) {
      --disturbances_left_;
      spaces_.flip_bit(request.addr, trial_.now());
    }
    const std::uint64_t word = low_bits(geometry().word_bits());
    const Pte old = tables.read(request.addr);
    if (request.op == MemoryOp::kWrite || raw(old) == (request.expect & word)) {
      judge_write(request.addr, old, Pte{request.data & word});
      tables.write(request.addr, Pte{request.data & word}, trial_.now());
    }
    return raw(old);
  }

  void note_read(OpenAccess& access, PhysicalAddress address) {
    access.read_memory = true;
    if (access.read_own_entry) return;
    for (const WalkEnd& end : spaces_.tables().walks(access.request.vaddr, access.context, 0))
      access.read_own_entry |= end.address == address;
  }

  void judge_write(PhysicalAddress address, Pte old, Pte written) {
    const OpenAccess* access = open_.empty() ? nullptr : &open_.front();
    const TableHistory& tables = spaces_.tables();
    if (access == nullptr || !marks_for(*access, address, written, tables)) {
      const std::vector<WalkEnd> ends =
          spaces_.walks_to(address, plan_.walker_sees_fences ? last_word_ : 0);
      if (written != old && marks_ahead_of_use(ends, old, written, contexts_since_read_)) {
        ++marked_ahead_;
        return;
      }
    }
    is_right_ &= judge_table_write(access, address, written, tables, trial_);
    if (access != nullptr && plan_.walker_sees_fences)
      is_right_ &= judge_way_to_table(*access, address, last_word_, tables, trial_);
  }

  void drive() {
    const std::uint64_t eagerness = open_.empty() ? 70 : plan_.is_calm ? 0 : 3;
    if (!offered_.request.valid && random_.percent(eagerness)) offer();
    if (disturbances_left_ > 0 && random_.percent(plan_.changes)) disturb();

    MmuInputs in;
    in.req = offered_.request;
    if (!in.req.valid) in.req.vaddr = VirtualAddress{random_.next()};
    in.ctx = {context_};
    if (!(in.ctx == ContextPins{contexts_since_read_.back()}))
      contexts_since_read_.push_back(context_);
    in.fence = fence_;
    in.fence.valid &= random_.percent(70);
    if (in.fence.valid) {
      spaces_.tables().fence(fence_, trial_.now());
      fence_.valid = false;
    }
    const MmuOutputs& out = trial_.out();
    memory_.drive(out.pte_req, in.pte_req_ready, in.pte_rsp, random_,
                  [&] { return serve(out.pte_req); });
    if (in.pte_rsp.valid) last_word_ = trial_.now();
    if (in.req.valid && out.req_ready) {
      offered_.taken = trial_.now();
      open_.push_back(std::exchange(offered_, {}));
    }
    trial_.step(in);
  }

  void observe() {
    if (const Touch touch = touch_.read().touch; touch.valid) touches_.push_back(touch);
    if (trial_.out().rsp.valid) take_response(trial_.out().rsp);
    if (open_.empty() && !touches_.empty()) {
      fail(kTouches, "the tracker was touched, but not for a new access that succeeded");
    }
    if (trial_.now() - last_answer_ < kPatience) return;
    Trial::give_up(open_.empty()
                       ? fmt::format("req_ready_o has stayed low for {} cycles", kPatience)
                       : fmt::format("{}, taken in cycle {}, still has no rsp_valid_o",
                                     open_.front().describe(), open_.front().taken));
  }

  void take_response(const TranslateResponse& response) {
    trial_.tried(kHandshakes);
    if (open_.empty()) Trial::give_up("rsp_valid_o is high, but no request is waiting for it");
    const OpenAccess access = open_.front();
    open_.pop_front();
    if (geometry().is_canonical(access.request.vaddr)) {
      is_right_ &= judge_response(access, response, spaces_, trial_);
    } else {
      trial_.tried(kCanonical);
      if (!response.fault)
        fail(kCanonical, access.describe() + " is not canonical, and must fault");
    }
    if (!response.fault) take_touch(access, response.paddr);
    if (answered_++ == 0) {
      trial_.tried(kHitFlag);
      if (response.hit) fail(kHitFlag, "rsp_hit_o is high for the first access after a reset");
    }
    (access.read_own_entry ? miss_latency_ : hit_latency_).add(trial_.now() - access.taken);
    last_answer_ = trial_.now();
    disturbances_left_ = kDisturbances;
  }

  void take_touch(const OpenAccess& access, PhysicalAddress paddr) {
    trial_.tried(kTouches);
    if (touches_.empty())
      return fail(kTouches, access.describe() + " succeeded with no touch_valid_o");
    const Touch touch = touches_.front();
    touches_.pop_front();
    if (geometry().address_in(touch.frame, VirtualAddress{raw(paddr)}) != paddr) {
      fail(kTouches,
           fmt::format("{} went to frame {:#x}, but touch_frame_o is {:#x}", access.describe(),
                       raw(geometry().frame_of(paddr)), raw(touch.frame)));
    } else if (raw(touch.slot) >= config_.first_level_entries()) {
      fail(kTouches, fmt::format("touch_slot_o is {}, in a TLB of {} entries", raw(touch.slot),
                                 config_.first_level_entries()));
    }
  }

  void fail(std::string_view property, const std::string& why) {
    trial_.fail(property, why);
    is_right_ = false;
  }

  // For each access. With no limit, fences could keep a slow design from ever finishing a walk.
  static constexpr unsigned kDisturbances = 2;

  const MmuConfig& config_;
  const RoundPlan& plan_;
  MmuTrial& trial_;
  Random& random_;
  AddressSpaces spaces_;
  RtlPorts<Tlb::Outputs> touch_;
  MemoryTiming memory_;
  Random calm_pages_{1};  // its own, so that every design is measured on the same loads

  Context context_;
  std::vector<Context> contexts_since_read_{context_};
  std::uint64_t marked_ahead_ = 0;
  Page page_;
  OpenAccess offered_;
  std::deque<OpenAccess> open_;  // taken, and not yet answered
  std::deque<Touch> touches_;    // that await their response
  std::array<Place, 6> recent_;
  std::size_t offers_ = 0;
  std::optional<Place> changed_;  // and not visited since
  FenceRequest fence_;
  unsigned disturbances_left_ = kDisturbances;

  bool is_right_ = true;
  std::uint64_t answered_ = 0;
  Cycles last_answer_ = 0;
  Cycles last_word_ = 0;  // from memory
  Mean hit_latency_;
  Mean miss_latency_;
};

RoundPlan rough_plan(const MmuConfig& config, Random& random) {
  const std::uint64_t entries = config.l2_tlb.value_or(config.tlb).entries();
  const std::uint64_t count = 3 + random.below(random.percent(70) ? 6 : 3 * entries);
  RoundPlan plan;
  plan.pages = pages_one_bit_apart(config.geometry, count, random);
  const std::uint64_t asid = random.percent(50) ? 0 : random.next();
  plan.first_asid = Asid{static_cast<std::uint16_t>(asid & low_bits(config.geometry.asid_bits()))};
  plan.accesses = 40 + 8 * count;
  plan.changes = 1 + random.below(10);
  plan.broad_fences = count > 8 && random.percent(70) ? 2 : 40;
  return plan;
}

// Twice as many pages as the TLB has entries, if there are so many.
RoundPlan calm_plan(const MmuConfig& config) {
  const std::uint64_t entries = config.tlb.entries();
  RoundPlan plan;
  const std::uint64_t pages = std::min(2 * entries, bit(config.geometry.page_bits()));
  for (std::uint64_t page = 0; page < pages; ++page) plan.pages.push_back(Page{page});
  plan.accesses = 2000 + 50 * entries;
  plan.is_calm = true;
  return plan;
}

}  // namespace

Findings check_translation(const MmuConfig& config, const RtlSources& sources,
                           const VerifyOptions& options) {
  MmuTrial trial(mmu_design(config), config, sources, options);
  const bool sees_fences =
      adapt(sources, mmu_design(config)).missing_ports.count("fence_valid_i") == 0;
  Random random(options.seed);
  return trial.run([&] {
    RoundPlan plan;
    std::uint64_t accesses = 0;
    std::uint64_t marked_ahead = 0;
    for (; accesses < transactions_for(options); accesses += plan.accesses) {
      // The same pages again, in new tables, show what a reset has left behind.
      if (accesses == 0 || random.percent(85)) plan = rough_plan(config, random);
      plan.walker_sees_fences = sees_fences;
      TranslationRound round(config, plan, trial, random);
      round.play();
      marked_ahead += round.marked_ahead();
    }
    if (marked_ahead > 0)
      trial.measure("A set ahead of use", {1000 * marked_ahead, accesses},
                    "times in 1,000 accesses");
    // The other measurements do not depend on --seed.
    Random fixed(1);
    plan = calm_plan(config);
    TranslationRound calm(config, plan, trial, fixed);
    calm.play();
    calm.report_measurements();
  });
}

}  // namespace pagewave
