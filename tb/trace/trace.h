// A stream of references, from a file, --refs or --workload.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "hw/arch/types.h"

namespace pagewave {

struct Reference {
  VirtualAddress address{};
  std::uint32_t gap = 0;  // virtual time that passes before it
  ProcessId process{};    // an index into TraceNotes::pids
  Access access{};
  bool is_tick = false;  // not a reference at all, but a tick placed by hand
};

using Batch = std::vector<Reference>;
inline constexpr std::size_t kBatchSize = 8192;
inline constexpr std::size_t kMostProcesses = 256;

// How a trace was read. It is complete once the trace has ended.
struct TraceNotes {
  std::string name;
  std::string read_as;
  std::vector<std::string> remarks;  // such as lines that were skipped
  std::vector<std::uint64_t> pids;   // empty unless the trace names processes
  bool names_processes = false;
  bool has_hand_ticks = false;
  bool pages_are_letters = false;
  bool pages_are_decimal = false;  // the user wrote page numbers, not addresses
};

class Trace {
 public:
  virtual ~Trace() = default;

  // Replaces `batch` with the next references. Returns false, with `batch` empty, at the end.
  virtual bool read(Batch& batch) = 0;
  virtual TraceNotes notes() const = 0;
};

enum class TraceFormat : std::uint8_t {
  kAuto,
  kRw,
  kLackey,
  kDin,
  kPin,
  kChampsim,
  kCloudsuite,
  kCsv,
  kPages,
  kAddresses,
};

constexpr std::array<std::string_view, 10> names_of(TraceFormat /*tag*/) {
  return {"auto",     "rw",         "lackey", "din",   "pin",
          "champsim", "cloudsuite", "csv",    "pages", "addresses"};
}

enum class Radix : std::uint8_t { kAuto, kDecimal, kHex };

constexpr std::array<std::string_view, 3> names_of(Radix /*tag*/) { return {"auto", "10", "16"}; }

enum class ThirdField : std::uint8_t { kNone, kGap, kPid, kSize };

constexpr std::array<std::string_view, 4> names_of(ThirdField /*tag*/) {
  return {"none", "gap", "pid", "size"};
}

struct TraceOptions {
  TraceFormat format = TraceFormat::kAuto;
  Radix radix = Radix::kAuto;
  ThirdField third_field = ThirdField::kNone;
  bool no_fetch = false;
  bool split = false;
  bool skip_bad_lines = false;
  unsigned offset_bits = 12;  // turns page numbers into addresses, and places --split's cuts
  std::uint64_t seed = 1;     // of workloads
};

}  // namespace pagewave
