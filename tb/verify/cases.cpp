#include "tb/verify/cases.h"

#include <fmt/format.h>

#include <algorithm>

#include "sw/text/text.h"
#include "tb/config/options.h"
#include "tb/config/own_unit.h"
#include "tb/rtl/core_design.h"
#include "tb/verify/range_ends.h"

namespace pagewave {
namespace {

struct VerifiedBlock {
  std::string name;
  // The modules inside it in this machine, or nothing if the machine lacks the block.
  std::optional<std::string> (*modules)(const MmuConfig&);
  std::vector<std::string> machines;     // to try by default
  std::vector<std::string> ranges = {};  // for option_range_ends
};

std::optional<std::string> tlb_modules(const MmuConfig& config) {
  return fmt::format("tlb_array {} tlb_way_chooser page_number pte_permits lowest_set",
                     config.tlb.in_sram ? "pagewave_tlb_sram pagewave_ram" : "tlb_entry");
}

// These three name only what is theirs alone: the cases of `tlb` exercise the rest.
std::optional<std::string> split_tlb_modules(const MmuConfig& config) {
  if (!config.itlb) return std::nullopt;
  return "";
}

std::optional<std::string> l2_tlb_modules(const MmuConfig& config) {
  if (!config.l2_tlb) return std::nullopt;
  if (config.l2_tlb->in_sram) return "tlb_array pagewave_tlb_sram pagewave_ram";
  return config.l2_tlb->sets > 1 ? "tlb_array tlb_ram" : "tlb_array";
}

std::optional<std::string> walk_cache_modules(const MmuConfig& config) {
  if (config.walk_cache == 0) return std::nullopt;
  return "";
}

std::optional<std::string> walker_modules(const MmuConfig& config) {
  if (!config.has_walker()) return std::nullopt;
  return "page_number pte_permits";
}

std::optional<std::string> refill_modules(const MmuConfig& config) {
  if (config.has_walker()) return std::nullopt;
  return "";
}

std::optional<std::string> timer_modules(const MmuConfig& /*config*/) { return ""; }

std::optional<std::string> tracker_modules(const MmuConfig& config) {
  const TrackerInfo& info = tracker_info(config.tracker.kind);
  if (info.rtl_modules.empty()) return std::nullopt;
  std::vector<std::string_view> modules = modules_of_tracker(config.tracker);
  if (info.history == History::kOrder ||
      (info.history == History::kScores && searches_on_chip(config.tracker))) {
    modules.emplace_back("frame_mask");
  }
  return join(modules, " ");
}

std::optional<std::string> core_modules(const MmuConfig& config) {
  const bool has_rtl = config.tracker.kind == TrackerKind::kNone || tracker_modules(config);
  if (!has_rtl || !core_misfit({config}).empty()) return std::nullopt;
  return "pagewave_ports pagewave_arbiter pagewave_registers";
}

bool has_twin(const TrackerInfo& info, const std::string& rtl_dir) {
  return !info.rtl_modules.empty() && (info.rtl_dir.empty() || info.rtl_dir == rtl_dir);
}

std::vector<std::string> tracker_machines(const std::string& rtl_dir) {
  std::vector<std::string> machines;
  for (const TrackerInfo& info : all_trackers()) {
    if (!has_twin(info, rtl_dir)) continue;
    machines.insert(machines.end(), info.verify_cases.begin(), info.verify_cases.end());
    if (info.verify_cases.empty()) machines.push_back(policy_of(info));
  }
  return machines;
}

std::vector<VerifiedBlock> verified_blocks(const std::string& rtl_dir) {
  return {
      {"tlb",
       tlb_modules,
       {"--mode sv39 --tlb-entries 4", "--mode sv32 --tlb-entries 8 --tlb-ways 4 --tlb-policy plru",
        "--mode sv48 --tlb-entries 6 --tlb-ways 2 --tlb-policy fifo --page-size 256",
        "--mode sv57 --tlb-entries 3 --tlb-policy random", "--tlb-entries 32",
        "--tlb-entries 32 --tlb-policy plru", "--tlb-entries 32 --tlb-policy random",
        "--tlb-entries 64 --tlb-ways 2",
        "--mode sv39 --tlb-entries 6 --tlb-ways 2 --tlb-latency 2 --tlb-storage sram"},
       {"--mode sv32 --tlb-entries {} --tlb-ways 1", "--mode sv32 --tlb-entries {}",
        "--mode sv32 --tlb-entries 2 --tlb-latency {}",
        "--mode sv57 --tlb-entries 2 --page-size {}",
        "--tlb-entries 2 --page-size 16 --table-bits 3,1,{}"}},
      {"split_tlb",
       split_tlb_modules,
       {"--mode sv39 --tlb-entries 4 --itlb-entries 6 --itlb-ways 2"}},
      {"l2_tlb",
       l2_tlb_modules,
       {"--mode sv32 --tlb-entries 2 --l2-tlb-entries 4 --l2-tlb-latency 1",
        "--tlb-entries 2 --l2-tlb-entries 36 --l2-tlb-ways 3",
        "--mode sv32 --tlb-entries 2 --l2-tlb-entries 8 --l2-tlb-ways 2 --l2-tlb-latency 2 "
        "--l2-tlb-storage sram"},
       {"--mode sv32 --tlb-entries 2 --l2-tlb-entries {} --l2-tlb-ways 1",
        "--mode sv32 --tlb-entries 2 --l2-tlb-entries 2 --l2-tlb-latency {}"}},
      {"walk_cache",
       walk_cache_modules,
       {"--mode sv39 --tlb-entries 2 --walk-cache 6"},
       {"--mode sv39 --tlb-entries 2 --walk-cache {}"}},
      {"walker",
       walker_modules,
       {"--mode sv32", "--mode sv39", "--mode sv48", "--mode sv48 --page-size 16",
        "--mode sv57 --page-size 4M"},
       {"--mode sv57 --page-size {}", "--page-size 16 --table-bits 3,1,{}",
        "--address-bits {} --page-size 1 --pte-size 1"}},
      {"pagewave_refill", refill_modules, {"--refill software"}},
      {"timer", timer_modules, {""}},
      {"tracker", tracker_modules, tracker_machines(rtl_dir)},
      {"pagewave_mmu",
       core_modules,
       {"--mode sv32 --tlb-entries 4 --policy lru:hw=log:ring=6:filter=2 --frames 6",
        "--mode sv39 --tlb-entries 2 --itlb-entries 2 --l2-tlb-entries 4 --walk-cache 2 "
        "--policy aging:hw=sram:row=2 --frames 6",
        "--mode sv32 --tlb-entries 2 --itlb-entries 2 --policy lru:hw=tlb --frames 6"}}};
}

void add_case(const VerifiedBlock& block, const std::string& options, const std::string& rtl_dir,
              std::vector<VerifyCase>& cases) {
  if (const auto modules = block.modules(machine_of({block.name, options, "", rtl_dir})))
    cases.push_back({block.name, options, *modules, rtl_dir});
}

}  // namespace

bool VerifyCase::exercises(std::string_view module) const {
  return fmt::format(" {} pagewave_pkg {} ", block, modules).find(fmt::format(" {} ", module)) !=
         std::string::npos;
}

std::vector<VerifyCase> default_cases(const std::string& rtl_dir) {
  std::vector<VerifyCase> cases;
  for (const VerifiedBlock& block : verified_blocks(rtl_dir)) {
    for (const std::string& options : block.machines) add_case(block, options, rtl_dir, cases);
  }
  // A module that was written for an older rtl/ knows of no TLB in SRAM.
  for (VerifyCase& each : cases)
    each.may_be_left_out = each.options.find("-storage sram") != std::string::npos;
  return cases;
}

std::vector<VerifyCase> range_end_cases(const std::string& rtl_dir) {
  std::vector<VerifyCase> cases;
  for (const VerifiedBlock& block : verified_blocks(rtl_dir)) {
    const auto add = [&](const std::vector<std::string>& machines) {
      for (const std::string& options : machines) add_case(block, options, rtl_dir, cases);
    };
    for (const std::string& range : block.ranges) add(option_range_ends(range));
    for (const TrackerInfo& info : all_trackers()) {
      if (block.name == "tracker" && has_twin(info, rtl_dir)) add(tracker_range_ends(info));
    }
  }
  for (VerifyCase& each : cases) each.may_be_left_out = true;
  return cases;
}

const std::vector<VerifyCase>& all_verify_cases() {
  static const std::vector<VerifyCase> cases = default_cases("");
  return cases;
}

std::vector<VerifyCase> cases_of_machine(const std::string& options, const std::string& rtl_dir) {
  std::vector<VerifyCase> cases;
  const bool has_unit = own_unit_in(rtl_dir) != nullptr;
  if (has_unit) cases.push_back({std::string(kUnitModule), options, "", rtl_dir});
  for (const VerifiedBlock& block : verified_blocks(rtl_dir)) {
    if (!has_unit || block.name == "timer" || block.name == "tracker")
      add_case(block, options, rtl_dir, cases);
  }
  return cases;
}

MmuConfig machine_of(const VerifyCase& verify_case) {
  Settings settings = {{"rtl-dir", verify_case.rtl_dir}};
  const std::vector<std::string_view> words = split(verify_case.options, ' ');
  for (std::size_t index = 0; index + 1 < words.size(); index += 2) {
    settings[std::string(words[index].substr(2))] = words[index + 1];
  }
  return hardware_for(make_config(settings)).mmu;
}

}  // namespace pagewave
