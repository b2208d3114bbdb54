#include "tb/trace/columns.h"

#include <fmt/format.h>

#include <algorithm>

#include "hw/arch/errors.h"
#include "sw/text/text.h"

namespace pagewave {

Columns parse_columns(std::string_view typed) {
  Columns columns;
  if (trim(typed).empty()) return columns;
  const auto refuse = [&](std::string_view mend) {
    throw InputError(fmt::format("--columns {}: {}", quote(typed), mend));
  };
  for (const std::string_view name : split(typed, ',')) {
    const std::optional<TraceField> known = parse_name<TraceField>(name);
    if (!known) refuse(quote(name) + " is not a field. " + offer(name, all_names<TraceField>()));
    const TraceField field = known.value_or(TraceField::kSkip);
    const bool may_repeat =
        field == TraceField::kSkip || field == TraceField::kRead || field == TraceField::kWrite;
    if (!may_repeat && has_field(columns, field)) {
      refuse(fmt::format("{} is there twice. Call one of them skip.", name_of(field)));
    }
    columns.push_back(field);
  }
  const auto has = [&](TraceField field) { return has_field(columns, field); };
  const bool has_own_op = has(TraceField::kRead) || has(TraceField::kWrite);
  const std::array<bool, 3> places = {has(TraceField::kAddress), has(TraceField::kPage),
                                      has_own_op};
  if (std::count(places.begin(), places.end(), true) != 1) {
    refuse("name either an address, or a page, or read and write fields.");
  }
  if (has_own_op && (has(TraceField::kOp) || has(TraceField::kIsRead)))
    refuse("read and write need no op. Use address with op.");
  if (has(TraceField::kOp) && has(TraceField::kIsRead))
    refuse("op and is-read say the same. Call one of them skip.");
  if (has(TraceField::kTime) && has(TraceField::kGap))
    refuse("time gives the gaps. Call one of them skip.");
  return columns;
}

std::string columns_text(const Columns& columns) {
  std::vector<std::string_view> names;
  for (const TraceField field : columns) names.push_back(name_of(field));
  return join(names, ",");
}

bool has_field(const Columns& columns, TraceField field) {
  return std::find(columns.begin(), columns.end(), field) != columns.end();
}

}  // namespace pagewave
