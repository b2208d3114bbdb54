// The page in each frame, and every change to a resident page's PTE, with the fence it needs.
#pragma once

#include <deque>

#include "sw/vm/page_entry.h"
#include "sw/vm/process.h"

namespace pagewave {

struct FrameUse {
  Process* owner = nullptr;  // null while the frame is free
  Page page{};
  PhysicalAddress entry{};      // of its PTE
  SwapSlot slot = kNoSwapSlot;  // kept while the page is resident, so a clean page needs no write
  std::uint64_t load_order = 0;
};

class FrameTable final : public ResidentPages {
 public:
  FrameTable(Machine& machine, const OsConfig& config)
      : machine_(machine), config_(config), uses_(config.frames) {}

  const FrameUse& operator[](Frame frame) const { return uses_[frame]; }

  // Gives the frame to a page and queues the read that fills it.
  void start_read(Frame frame, const FrameUse& use);
  void map(Frame frame);
  // Unmaps and fences the page, and writes it back if it was modified, which it returns.
  bool evict(Frame frame);

  // For a fault that only asks for R or M.
  void mark_used(PageEntry entry, Access access);

  Usage usage(Frame frame) override { return read(frame).usage(config_.rm); }
  Usage clear_referenced(Frame frame) override;
  void start_write(Frame frame) override;
  Page page_in(Frame frame) const override { return uses_[frame].page; }
  std::uint64_t load_order(Frame frame) const override { return uses_[frame].load_order; }
  VirtualTime owner_time(Frame frame) const override { return uses_[frame].owner->own_time; }

 private:
  PageEntry read(Frame frame) { return PageEntry(machine_.load(uses_[frame].entry)); }
  void write(Frame frame, PageEntry entry) { machine_.store(uses_[frame].entry, entry.word()); }
  void fence(Frame frame);
  void reserve_slot(Frame frame);
  void write_back(Frame frame);

  Machine& machine_;
  const OsConfig& config_;
  PerFrame<FrameUse> uses_;
  std::uint64_t loads_ = 0;
  std::uint32_t slots_used_ = 0;
};

}  // namespace pagewave
