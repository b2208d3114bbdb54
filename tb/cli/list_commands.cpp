// `pagewave policies` and `pagewave workloads` print what the code declares.
#include <fmt/format.h>

#include <algorithm>

#include "tb/cli/command.h"
#include "tb/rtl/verilog_schemes.h"
#include "tb/trace/workloads.h"

namespace pagewave {
namespace {

template <class Declarations>
void print_declarations(const Declarations& declarations) {
  for (const auto& info : declarations) {
    fmt::print("{:<19}{}\n", info.name, info.summary);
    for (const Key& key : info.keys) {
      const bool has_tame_range = !key.words.empty() || key.most <= 1000;
      fmt::print("  {:<17}{}{}\n", fmt::format("{}={} ", key.name, key.fallback), key.help,
                 has_tame_range ? fmt::format(" ({})", allowed_values(key)) : "");
    }
  }
}

void list_policies(const Arguments& arguments) {
  std::vector<PolicyInfo> policies;
  for (const std::string& rtl_dir : rtl_dirs_in(arguments.value("rtl-dir"))) {
    for (const PolicyInfo* info : nameable_policies(rtl_dir)) {
      const auto is_it = [&](const PolicyInfo& listed) {
        return listed.name == info->name && listed.tracker == info->tracker;
      };
      if (std::none_of(policies.begin(), policies.end(), is_it)) policies.push_back(*info);
    }
  }
  print_declarations(policies);
}

void list_workloads(const Arguments& /*arguments*/) { print_declarations(all_workloads()); }

}  // namespace

Command policies_command() {
  return {"policies",
          "List the replacement policies, with their keys and defaults",
          "",
          table_options({"rtl-dir"}),
          "  pagewave run --refs 1,2,3,1 --policy aging:bits=4:tie=clean\n",
          list_policies};
}

Command workloads_command() {
  return {
      "workloads", "List the generated workloads, with their keys and defaults", "",
      {},          "  pagewave run --workload zipf:pages=500:writes=30\n",       list_workloads};
}

}  // namespace pagewave
