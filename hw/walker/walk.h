// One walk down the page tables, following the privileged specification's translation process.
// It touches no memory: it names the next access, and is told the answer.
#pragma once

#include "hw/signals/channels.h"

namespace pagewave {

class Walk {
 public:
  explicit Walk(const Geometry& geometry) : geometry_(geometry) {}

  void start(VirtualAddress vaddr, Access access, const Context& context) {
    page_ = geometry_.page_of(vaddr);
    access_ = access;
    restart(context);
  }

  void restart(const Context& context) {
    level_ = geometry_.levels() - 1;
    address_ = geometry_.entry_address(context.root, page_, level_);
    global_ = 0;
    step_ = Step::kRead;
  }

  MemoryRequest next_access() const {
    if (step_ == Step::kRead) return {true, MemoryOp::kRead, address_, 0, 0};
    return {true, MemoryOp::kCompareAndWrite, address_, raw(marked()), raw(entry_)};
  }

  // `word` is what memory held at the address of next_access().
  void take(std::uint64_t word, const Context& context) {
    if (step_ == Step::kRead) {
      entry_ = Pte{word};
      step_ = judge(context);
    } else {
      // If someone changed the entry meanwhile nothing was written, and it is checked afresh.
      step_ = Pte{word} == entry_ ? Step::kTranslated : Step::kRead;
    }
  }

  bool done() const { return step_ == Step::kTranslated || step_ == Step::kFault; }

  Refill result() const {
    if (step_ == Step::kFault) return {true, true, {}, 0};
    return {true, false, pte::with(marked(), global_), static_cast<std::uint8_t>(level_)};
  }

  bool is_marking() const { return step_ == Step::kMark; }
  unsigned level() const { return level_; }
  Pte entry() const { return entry_; }

 private:
  enum class Step : std::uint8_t { kRead, kMark, kTranslated, kFault };

  // To mark an entry is to set its R bit, and for a store its M bit too.
  Pte marked() const { return pte::with(entry_, pte::usage_bits(access_)); }

  // Every check comes before kMark, so an access that faults leaves R and M alone.
  Step judge(const Context& context) {
    if (pte::is_pointer(entry_)) return descend();
    if (!pte::is_well_formed(entry_)) return Step::kFault;
    if (!pte::permits(entry_, access_, context)) return Step::kFault;
    // A superpage must start at a multiple of its own size.
    if ((pte::ppn(entry_) & geometry_.superpage_mask(level_)) != 0) return Step::kFault;
    if (marked() == entry_) return Step::kTranslated;
    return context.hardware_rm ? Step::kMark : Step::kFault;
  }

  Step descend() {
    if (level_ == 0) return Step::kFault;
    global_ |= raw(entry_) & pte::kGlobal;  // a global pointer makes all below it global
    address_ = geometry_.entry_address(pte::table_of(entry_), page_, --level_);
    return Step::kRead;
  }

  Geometry geometry_;
  Page page_{};
  Access access_{};
  unsigned level_ = 0;
  PhysicalAddress address_{};
  Pte entry_{};
  std::uint64_t global_ = 0;
  Step step_ = Step::kFault;
};

}  // namespace pagewave
