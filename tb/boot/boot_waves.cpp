#include "tb/boot/boot_waves.h"

#include <fmt/format.h>

#include "hw/arch/errors.h"
#include "tb/config/quantities.h"

namespace pagewave {
namespace {

std::string wave_option_or(const Settings& settings, std::string_view option,
                           const std::string& fallback) {
  const auto found = settings.find(option);
  return found != settings.end() ? found->second : fallback;
}

std::optional<std::uint64_t> length_in_instructions(const Settings& settings) {
  const std::string typed = wave_option_or(settings, "waves-for", "cycles:1");
  const std::vector<std::string_view> parts = split(typed, ':');
  const std::string unit = parts.size() == 1 ? "cycles" : lower_case(parts.front());
  const auto is = [&](const std::string& name) { return unit == name || unit == name + "s"; };
  const std::uint64_t count = parse_number(parts.back()).value_or(0);
  if (count == 0 || parts.size() > 2 ||
      !(is("instruction") || is("cycle") || is("ref") || is("fault")))
    refuse_value("waves-for", typed,
                 "write cycles:N, instructions:N, refs:N or faults:N, with N from 1.");
  return is("instruction") ? std::optional(count) : std::nullopt;
}

// The recorder itself waits for a fault, since the dump must start with the access that caused it.
Settings for_recorder(Settings settings, const Trigger& from) {
  settings["waves-from"] =
      from.kind() == Trigger::Kind::kFault ? fmt::format("fault:{}", from.number()) : "cycle:0";
  if (length_in_instructions(settings)) settings.erase("waves-for");
  if (const std::string groups = wave_option_or(settings, "waves-groups", "");
      lower_case(groups).find("disk") != std::string::npos) {
    refuse_value("waves-groups", groups, "a boot's drive has no wires. Drop disk.");
  }
  return settings;
}

}  // namespace

BootWaves::BootWaves(const Settings& settings, const MmuConfig& widest, ClockKind clock,
                     const Symbols& symbols)
    : from_("waves-from", wave_option_or(settings, "waves-from", "cycle:0"), symbols),
      instructions_(length_in_instructions(settings)),
      recorder_(for_recorder(settings, from_), widest, status_, clock) {}

void BootWaves::follow(const BootProgress& progress) {
  is_armed_ = is_armed_ || from_.kind() == Trigger::Kind::kFault || from_.has_come(progress);
}

Cycles BootWaves::soonest(const BootProgress& progress) const {
  return is_armed_ ? kForever : from_.soonest(progress);
}

void BootWaves::note_request(VirtualAddress vaddr, Access access) {
  ++status_.reference;
  status_.in_flight = {vaddr, 0, {}, access};
}

bool BootWaves::needs_every_cycle() const {
  return is_armed_ && !is_over_ &&
         (from_.kind() != Trigger::Kind::kFault || status_.faults >= from_.number());
}

void BootWaves::on_cycle(Cycles now, std::uint64_t instructions, Probed& board) {
  if (!is_armed_ || is_over_) return;
  if (instructions_ && first_instruction_ && instructions - *first_instruction_ >= *instructions_) {
    is_over_ = true;
    return;
  }
  // Each cycle may be the last, as the run can end in any.
  recorder_.on_stop(now, board);
  is_over_ = recorder_.has_ended();
  if (!first_instruction_ && recorder_.has_started()) first_instruction_ = instructions;
}

std::string BootWaves::finish(const BootProgress& progress) {
  if (recorder_.has_started()) return recorder_.finish();
  throw InputError(fmt::format(
      "{}: the run ended before that, after {} instructions and {} faults, so there is no "
      "waveform.",
      from_.origin(), with_commas(progress.instructions), with_commas(progress.faults)));
}

}  // namespace pagewave
