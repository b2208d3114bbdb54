// Seeded random inputs for one block. They keep to the block's protocol, and note which of its
// functional cases they have reached.
#pragma once

#include <map>
#include <string>

#include "hw/arch/random.h"
#include "hw/mmu/mmu_config.h"
#include "hw/tlb/split_tlb.h"
#include "tb/engine/samples.h"

namespace pagewave {

// How often each case came up. A case is listed from the first time that it is asked about.
class Coverage {
 public:
  void note(std::string_view name, bool reached) { counts_[name] += reached ? 1 : 0; }
  const std::map<std::string_view, std::uint64_t>& counts() const { return counts_; }

 private:
  std::map<std::string_view, std::uint64_t> counts_;
};

// A few frames are hot, so that counts grow and others grow old. Many differ from `last` in one
// bit, which tries every bit of the comparators.
inline Frame any_frame_after(Frame last, std::uint64_t frames, Random& random) {
  if (random.percent(40)) return Frame{random.below(2) % frames};
  const std::uint64_t near = raw(last) ^ bit(random.below(index_width(frames)));
  return Frame{near < frames && random.percent(50) ? near : random.below(frames)};
}

// Each next() sees the model as it is in this cycle, and returns the inputs for this cycle.
// A reset makes a new stimulus.
class StimulusBase {
 public:
  StimulusBase(const MmuConfig& config, Random& random, Coverage& coverage)
      : config_(config), random_(random), coverage_(coverage) {}

  // For so many cycles the stimulus asks for one thing, over and over.
  void start_burst(Cycles length) { burst_left_ = length; }

 protected:
  // Whether this cycle belongs to a burst. Ask once in each cycle.
  bool takes_burst_cycle() {
    if (burst_left_ == 0) return false;
    --burst_left_;
    return true;
  }
  bool percent(std::uint64_t chance) { return random_.percent(chance); }
  std::uint64_t below(std::uint64_t bound) { return random_.below(bound); }
  Random& random() { return random_; }
  std::uint64_t any_word() { return random_.next(); }
  std::uint64_t maybe(std::uint64_t chance, std::uint64_t bits) {
    return percent(chance) ? bits : 0;
  }
  void note(std::string_view name, bool reached) { coverage_.note(name, reached); }
  const MmuConfig& config() const { return config_; }

  VirtualAddress any_address() {
    const Geometry& geometry = config_.geometry;
    const Page page = geometry.page_of(VirtualAddress{any_word()});
    return VirtualAddress{raw(geometry.address_of(page)) | below(geometry.page_bytes())};
  }

  std::uint64_t any_entry(unsigned level);

  ContextPins any_context() {
    const PhysicalAddress root{below(bit(config_.geometry.ppn_bits())) << kTableBits};
    const unsigned bits = config_.geometry.asid_bits();
    const std::uint64_t asid =
        percent(70) ? 0 : bit(percent(70) ? below(2) * (bits - 1) : below(bits));
    return {{root, Asid{static_cast<std::uint16_t>(asid)}, percent(25), percent(60), percent(40),
             percent(85)}};
  }

 private:
  const MmuConfig& config_;
  Random& random_;
  Coverage& coverage_;
  Cycles burst_left_ = 0;
};

class TlbStimulus : StimulusBase {
 public:
  TlbStimulus(const MmuConfig& config, Random& random, Coverage& coverage);
  Tlb::Inputs next(const Tlb& model);
  Tlb::Inputs next(const SplitTlb& model) { return next(model.active()); }
  L2Tlb::Inputs next(const L2Tlb& model);
  using StimulusBase::start_burst;  // of loads from one page

 private:
  FenceRequest any_fence(bool bursts);
  VirtualAddress familiar_address();
  Refill any_refill();
  void note_cases(const Tlb& model, const Tlb::Inputs& in);
  void note_cases(const L2Tlb& model, const L2Tlb::Inputs& in);

  std::vector<VirtualAddress> pool_;  // small, so that addresses meet again
  ContextPins context_;
  TranslateRequest offered_;
  TranslateRequest walking_;
  VirtualAddress last_offered_{};
  // No fences and no superpages, or a large TLB would never fill and have to choose a way.
  bool calm_;
};

class WalkerStimulus : StimulusBase {
 public:
  using StimulusBase::StimulusBase;
  Walker::Inputs next(const Walker& model);
  using StimulusBase::start_burst;  // in which memory does not answer

 private:
  void note_cases(const Walker& model, const Walker::Inputs& in);

  ContextPins context_;
  TranslateRequest offered_;
  Access access_{};
};

class WalkCacheStimulus : StimulusBase {
 public:
  WalkCacheStimulus(const MmuConfig& config, Random& random, Coverage& coverage);
  WalkCache::Inputs next(const WalkCache& model);
  using StimulusBase::start_burst;  // without fences

 private:
  std::vector<PhysicalAddress> pool_;
  MemoryRequest offered_;
};

class TimerStimulus : StimulusBase {
 public:
  using StimulusBase::StimulusBase;
  Timer::Inputs next(const Timer& model);
  using StimulusBase::start_burst;  // of single references

 private:
  std::uint32_t any_period();

  std::optional<std::uint32_t> period_;
};

class TrackerStimulus : StimulusBase {
 public:
  TrackerStimulus(const MmuConfig& config, Random& random, Coverage& coverage);
  TrackerUnit::Inputs next(const TrackerUnit& model);
  using StimulusBase::start_burst;  // of references to one frame, which is then read

  // False until every frame has been loaded since the reset. Till then values mean nothing.
  bool all_loaded() const { return loaded_ == config().frames; }

 private:
  Frame any_frame();
  Touch any_touch();
  CommandRequest any_command();
  void note_cases(const TrackerUnit& model, const TrackerUnit::Inputs& in);

  std::uint64_t stamp_base_;
  std::uint32_t loaded_ = 0;
  Frame last_frame_{};
  FrameSet mask_;
  CommandRequest offered_;
  std::optional<Touch> repeated_;  // in the burst
};

}  // namespace pagewave
