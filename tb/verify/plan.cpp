#include "tb/verify/plan.h"

#include <fmt/format.h>

#include <algorithm>

#include "hw/arch/errors.h"
#include "sw/text/text.h"
#include "tb/config/own_unit.h"

namespace pagewave {
namespace {

bool has_rules_of_behaviour(const VerifyCase& verify_case) {
  return verify_case.block != "pagewave_mmu" && verify_case.block != "pagewave_refill";
}

const VerifyCase* first_to_exercise(const std::vector<VerifyCase>& cases,
                                    const std::string& module) {
  const auto found = std::find_if(cases.begin(), cases.end(),
                                  [&](const VerifyCase& each) { return each.exercises(module); });
  return found != cases.end() ? &*found : nullptr;
}

std::string why_unchecked(const std::string& module, const std::string& rtl_dir,
                          bool by_behaviour) {
  if (own_unit_in(rtl_dir) != nullptr)
    return fmt::format("this machine has your {}, and no {}.", kUnitModule, quote(module));
  const std::vector<VerifyCase> cases = default_cases(rtl_dir);
  if (const VerifyCase* example = first_to_exercise(cases, module)) {
    if (by_behaviour && !has_rules_of_behaviour(*example))
      return fmt::format("{} is checked only against its model. Drop --behaviour.", quote(module));
    return fmt::format("this machine does not use {}. One that does has {}.", quote(module),
                       example->options);
  }
  return fmt::format(
      "verify has no case for {}. Name tlb, split_tlb, l2_tlb, walker, walk_cache, timer, tracker, "
      "pagewave_mmu or a module inside them, such "
      "as aging_registers. The whole MMU is checked by 'pagewave run --lockstep'.",
      quote(module));
}

std::vector<VerifyCase> known_cases(const VerifyRequest& request, const std::string& rtl_dir) {
  // A translation unit has one geometry.
  if (request.machine || own_unit_in(rtl_dir) != nullptr)
    return cases_of_machine(request.machine.value_or(""), rtl_dir);
  std::vector<VerifyCase> cases = default_cases(rtl_dir);
  if (!request.with_range_ends) return cases;
  for (const VerifyCase& end : range_end_cases(rtl_dir)) {
    const auto is_same = [&](const VerifyCase& other) {
      return other.block == end.block && other.options == end.options;
    };
    if (std::none_of(cases.begin(), cases.end(), is_same)) cases.push_back(end);
  }
  return cases;
}

}  // namespace

VerifyPlan plan_cases(const VerifyRequest& request, const RtlSources& sources) {
  const std::vector<std::string>& modules =
      request.modules.empty() ? sources.replaced_modules() : request.modules;
  VerifyPlan plan;
  for (const VerifyCase& known : known_cases(request, sources.user_folder())) {
    if (request.by_behaviour && !has_rules_of_behaviour(known)) continue;
    const auto exercised = [&](const std::string& module) { return known.exercises(module); };
    if (modules.empty() || std::any_of(modules.begin(), modules.end(), exercised))
      plan.cases.push_back(known);
  }
  for (const std::string& module : modules) {
    const bool is_needed = plan.cases.empty() || !request.modules.empty();
    if (is_needed && first_to_exercise(plan.cases, module) == nullptr)
      throw InputError(why_unchecked(module, sources.user_folder(), request.by_behaviour));
  }
  for (const std::string& module : sources.replaced_modules()) {
    if (first_to_exercise(plan.cases, module) == nullptr) plan.unchecked.push_back(module);
  }
  return plan;
}

bool has_model(const VerifyCase& verify_case) {
  if (verify_case.block != "tracker") return verify_case.block != kUnitModule;
  return tracker_info(machine_of(verify_case).tracker.kind).rtl_dir.empty();
}

}  // namespace pagewave
