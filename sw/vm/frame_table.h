// The page in each frame, and every change to a resident page's PTE, with the fence it needs.
#pragma once

#include "sw/policy/policy.h"
#include "sw/vm/os_config.h"
#include "sw/vm/page_entry.h"
#include "sw/vm/process.h"
#include "sw/vm/swap_space.h"

namespace pagewave {

struct FrameUse {
  Process* owner = nullptr;  // null while the frame holds no page
  Page page{};
  PhysicalAddress entry{};      // of its PTE
  SwapSlot slot = kNoSwapSlot;  // kept while the page is resident, so a clean page needs no write
  bool untouched = false;       // the process has never asked for the page
  bool on_trial = false;        // read ahead, and kept invalid so that its first use shows
  std::uint64_t load_order = 0;
  bool zeroed = false;  // it was not read, so until it has a slot the disk holds no copy
};

// One of the pages that a given start has put in the same frame. Such a frame has no owner, and is
// never evicted.
struct SharedPage {
  Frame frame{};
  FrameUse use;
};

enum class Departure : std::uint8_t { kClean, kWrittenBack, kStaysForLackOfSwap };

class FrameTable final : public ResidentPages {
 public:
  FrameTable(Machine& machine, const OsConfig& config, SwapSpace& swap)
      : machine_(machine),
        config_(config),
        swap_(swap),
        uses_(config.frames),
        safe_after_(config.frames) {}

  const FrameUse& operator[](Frame frame) const { return uses_[frame]; }

  // Gives the frame to a page and queues the read that fills it.
  void start_read(Frame frame, const FrameUse& use);
  // The oldest read has finished.
  void note_finished_read() { ++reads_finished_; }
  // Gives the frame to a page that is to be zeroed. Returns whether that must wait for the disk to
  // save the frame's last page. If so, it has queued an empty read, which finishes behind that
  // write.
  bool start_zeroing(Frame frame, const FrameUse& use);
  // Zeroes the page first, if it was not read.
  void fill_and_map(Frame frame);
  void map(Frame frame);
  // Maps a page that is in its frame from the start.
  void place(Frame frame, const FrameUse& use, Usage usage);
  void share(Frame frame, const FrameUse& use, Usage usage);
  const std::vector<SharedPage>& shared_pages() const { return shared_pages_; }
  // The process has asked for the page. Counts it, if it was read ahead.
  void note_demand(Frame frame);
  // For a fault on a page that is mapped.
  void mark_used(PageEntry entry, Access access) { mark_used(uses_[entry.frame()], entry, access); }
  void mark_used(const FrameUse& use, PageEntry entry, Access access);
  // Adds the page to its working set if it has been used since the last sample.
  void sample(Frame frame);
  // Returns whether the page needed a write, and that could start.
  bool clean(Frame frame);

  // Unmaps and fences the page, and writes it back if it needs that. A page that is `buffered`
  // can be mapped again until it is discarded.
  Departure evict(Frame frame, bool buffered);
  void discard(Frame frame) { write(frame, absent_entry(frame)); }
  // The caches must not show the frame's next page the lines of this one.
  void drop_lines(Frame frame) { machine_.flush(frame, /*drop=*/true); }
  void forget(Frame frame) { uses_[frame].owner = nullptr; }
  // Clears R for the OS itself, and not for a policy.
  void forget_reference(Frame frame) { clear_referenced_in(read(frame), frame); }
  // How often a policy has gone from a frame to its PTE, which is dear in a real kernel.
  std::uint64_t pages_scanned() const { return pages_scanned_; }

  Usage usage(Frame frame) override { return scan(frame).usage(config_.rm); }
  Usage clear_referenced(Frame frame) override { return clear_referenced_in(scan(frame), frame); }
  void start_write(Frame frame) override { clean(frame); }
  Page page_in(Frame frame) const override { return uses_[frame].page; }
  std::uint64_t load_order(Frame frame) const override { return uses_[frame].load_order; }
  VirtualTime owner_time(Frame frame) const override { return uses_[frame].owner->own_time; }
  ProcessId owner_of(Frame frame) const override { return uses_[frame].owner->id; }
  TablePlace place_of(Frame frame) const override;
  std::optional<Frame> harvest(PhysicalAddress first, unsigned index) override;

 private:
  PageEntry read(Frame frame);
  PageEntry scan(Frame frame);
  void note_use(Frame frame, PageEntry entry);
  Usage clear_referenced_in(PageEntry entry, Frame frame);
  void write(Frame frame, PageEntry entry) { machine_.store(uses_[frame].entry, entry.word()); }
  bool needs_write(Frame frame, PageEntry entry) const;
  void queue_read(Frame frame, DiskBlock block);
  PageEntry absent_entry(Frame frame) const;
  PageEntry mapped_entry(Frame frame, const FrameUse& use) const;
  void fence(Frame frame) { fence(uses_[frame]); }
  void fence(const FrameUse& use);
  bool reserve_slot(Frame frame);
  std::vector<PageEntry> gather_cluster(Frame leader);
  void write_back_mapped(PageEntry entry);
  void write_back(Frame frame);

  Machine& machine_;
  const OsConfig& config_;
  SwapSpace& swap_;
  PerFrame<FrameUse> uses_;
  std::vector<SharedPage> shared_pages_;
  std::uint64_t loads_ = 0;
  // A write raises no interrupt. It is known to be over once a later read is.
  PerFrame<std::uint64_t> safe_after_;  // the frame's last write is over after this many reads
  std::uint64_t reads_started_ = 0;
  std::uint64_t reads_finished_ = 0;
  std::uint64_t pages_scanned_ = 0;
};

}  // namespace pagewave
