#include "tb/rtl/comparison.h"

#include <fmt/format.h>

#include "tb/waves/mismatch.h"

namespace pagewave {
namespace {

// It is compared alone, and never beside the blocks inside it.
constexpr std::string_view kCoreBlock = "pagewave_mmu";

std::string shown_value(const WaveSignal& signal, WaveValue value) {
  if (!value) return "nothing";
  if (signal.notation == Notation::kName && *value < signal.names.size()) {
    return std::string(signal.names[*value]);
  }
  if (signal.notation == Notation::kBinary) return fmt::format("{:0{}b}", *value, signal.width);
  return signal.notation == Notation::kHex ? fmt::format("{:#x}", *value) : std::to_string(*value);
}

// The outputs of one block or of all, under `side` + the block's name.
void list_observed(const Observed& seen, const std::string& side, std::string_view only_block,
                   SignalList& list) {
  const TrackerInfo& tracker = tracker_info(list.config().tracker.kind);
  if (seen.values && !tracker.rtl_modules.empty()) {
    list.enter(side + std::string(tracker.rtl_modules.front()));
    list.add_tracker_values(*seen.values);
  }
  for_each_field(seen.outputs, [&](std::string_view block, const auto& ports) {
    const bool is_wanted = only_block.empty() ? block != kCoreBlock : block == only_block;
    if (!is_wanted || list.config().lacks_block(block)) return;
    list.enter(side + std::string(block));
    list.add_ports(ports, "_o");
  });
}

}  // namespace

std::string first_difference(const Observed& model, const Observed& rtl, const MmuConfig& config) {
  if (model.outputs == rtl.outputs && (!rtl.values || model.values == rtl.values)) return {};
  std::vector<WaveSignal> signals;
  SignalList model_list(config, &signals);
  SignalList rtl_list(config, nullptr);
  const std::string_view block =
      model.outputs.pagewave_mmu == rtl.outputs.pagewave_mmu ? "" : kCoreBlock;
  list_observed({model.outputs, rtl.values ? model.values : std::nullopt}, "", block, model_list);
  list_observed(rtl, "", block, rtl_list);
  const WaveValues expected = model_list.take_values();
  const WaveValues found = rtl_list.take_values();
  for (std::size_t index = 0; index < signals.size(); ++index) {
    if (expected[index] == found[index]) continue;
    const WaveSignal& signal = signals[index];
    return fmt::format("block {}, signal {}: the model has {}, the RTL has {}", signal.scope,
                       signal.name, shown_value(signal, expected[index]),
                       shown_value(signal, found[index]));
  }
  return {};
}

bool ComparisonBase::compare(const Observed& model, const Observed& rtl) {
  if (has_differed()) {
    ++cycles_after_;
    return false;
  }
  difference_ = first_difference(model, rtl, config_);
  return has_differed();
}

void ComparisonBase::list_sides(const Observed& model, const Observed& rtl, const Insides& insides,
                                SignalList& list) const {
  list.enter("compare");
  list.add("differs", !first_difference(model, rtl, config_).empty());
  list_observed(model, "model.", only_block_, list);
  list.enter("model.entries");
  list.add_tlb_entries(insides.tlb_entries);
  list_observed({insides.rtl_driven.value_or(rtl.outputs), rtl.values}, "rtl.", only_block_, list);
  list.add_traced(insides.traced);
}

void ComparisonBase::fail(std::string_view where, std::vector<WaveSignal> signals,
                          const std::vector<std::pair<Cycles, WaveValues>>& cycles) const {
  fail_with_waveform(fmt::format("{}: {}.", where, difference_),
                     "Both sides, in the cycles around it", std::move(signals), cycles);
}

}  // namespace pagewave
