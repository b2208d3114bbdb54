// What --columns can say about the fields of a line.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace pagewave {

enum class TraceField : std::uint8_t {
  kAddress,
  kPage,
  kOp,
  kRead,
  kWrite,
  kCount,
  kTime,
  kGap,
  kPid,
  kSize,
  kSkip,
  kIsRead,
};

constexpr std::array<std::string_view, 12> names_of(TraceField /*tag*/) {
  return {"address", "page", "op",  "read", "write", "count",
          "time",    "gap",  "pid", "size", "skip",  "is-read"};
}

using Columns = std::vector<TraceField>;

// From "pid,page". Refuses a list that does not describe a reference. Empty text gives no columns.
Columns parse_columns(std::string_view typed);
std::string columns_text(const Columns& columns);

bool has_field(const Columns& columns, TraceField field);

// Whether the field says where a reference goes, and so obeys --radix.
constexpr bool is_place(TraceField field) {
  return field == TraceField::kAddress || field == TraceField::kPage ||
         field == TraceField::kRead || field == TraceField::kWrite;
}

}  // namespace pagewave
