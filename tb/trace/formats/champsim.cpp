#include "tb/trace/formats/champsim.h"

#include <fmt/format.h>

#include <utility>

#include "hw/arch/bits.h"
#include "hw/arch/errors.h"
#include "tb/trace/collector.h"

namespace pagewave {
namespace {

// The instruction's address is at 0. Four load addresses follow the store addresses.
struct RecordLayout {
  std::size_t bytes;
  std::size_t stores_at;
  std::size_t loads_at;
};

// A time of 4 bytes, an id of 8, a size of 4, and the number of the id's next record, or -1.
constexpr std::size_t kOracleBytes = 24;
constexpr std::uint64_t kFirstHashedId = bit(44);  // not even Sv57 has such a page

constexpr RecordLayout layout_of(TraceFormat format) {
  if (format == TraceFormat::kOracleGeneral) return {kOracleBytes, 0, 0};
  return format == TraceFormat::kCloudsuite ? RecordLayout{96, 24, 56} : RecordLayout{64, 16, 32};
}

std::uint64_t little_endian_at(std::string_view record, std::size_t offset) {
  std::uint64_t word = 0;
  for (std::size_t index = 8; index-- > 0;) {
    word = word << 8 | static_cast<unsigned char>(record[offset + index]);
  }
  return word;
}

// There is no magic number. These two bytes are the booleans "is a branch" and "is taken".
bool has_branch_flags(std::string_view record) { return ((record[8] | record[9]) & ~1) == 0; }

// An instruction has an address, and does not fill every slot for operands, as an array would.
bool could_be_instruction(std::string_view record, const RecordLayout& layout) {
  bool has_empty_slot = false;
  for (std::size_t offset = layout.stores_at; offset < layout.loads_at + 32; offset += 8) {
    has_empty_slot |= little_endian_at(record, offset) == 0;
  }
  const std::uint64_t address = little_endian_at(record, 0);
  const bool is_canonical = address >> 56 == 0 || address >> 56 == 0xff;
  return has_branch_flags(record) && address != 0 && is_canonical && has_empty_slot;
}

bool has_next_use(std::string_view record) {
  const std::uint64_t next = little_endian_at(record, 16);
  return next >> 40 == 0 || next == low_bits(64) || next == low_bits(63);
}

bool could_be_oracle_general(std::string_view start) {
  std::uint64_t time = 0;
  for (std::size_t at = 0; at + kOracleBytes <= start.size(); at += kOracleBytes) {
    const std::string_view record = start.substr(at, kOracleBytes);
    const std::uint64_t previous = std::exchange(time, little_endian_at(record, 0) & low_bits(32));
    if (time < previous || !has_next_use(record) || little_endian_at(record, 16) == 0) return false;
  }
  return start.size() >= 2 * kOracleBytes;
}

class RecordTrace final : public Trace {
 public:
  RecordTrace(ByteStream bytes, TraceFormat format, const TraceOptions& options)
      : bytes_(std::move(bytes)), format_(format), layout_(layout_of(format)), out_(options) {}

  bool read(Batch& batch) override {
    std::string record(layout_.bytes, '\0');
    while (!out_.is_full()) {
      const std::size_t count = bytes_.read(record.data(), record.size());
      if (count == 0) break;
      ++records_;
      if (count < record.size()) refuse("is cut short");
      if (format_ == TraceFormat::kOracleGeneral) {
        add_object(record);
      } else {
        add_instruction(record);
      }
    }
    return out_.hand_over(batch, bytes_.name());
  }

  TraceNotes notes() const override {
    TraceNotes notes;
    notes.name = bytes_.name();
    notes.read_as = name_of(format_);
    notes.pages_are_decimal = format_ == TraceFormat::kOracleGeneral;
    if (notes.pages_are_decimal) notes.radix = Radix::kDecimal;
    if (!bytes_.packing().empty()) notes.read_as += ", " + bytes_.packing();
    out_.add_notes(notes);
    return notes;
  }

 private:
  void add_object(std::string_view record) {
    if (!has_next_use(record)) refuse("names no possible next use");
    const std::uint64_t id = little_endian_at(record, 4);
    if (id >= kFirstHashedId) out_.renumber_pages();
    if (const Problem problem = out_.add_page(id, {}); !problem.empty())
      throw InputError(fmt::format("{}: record {}: {}.", bytes_.name(), records_, problem));
  }

  void add_instruction(std::string_view record) {
    if (!has_branch_flags(record)) refuse("has a byte 8 or 9 that is neither 0 nor 1");
    out_.add({little_endian_at(record, 0), Access::kFetch});
    add_operands(record, layout_.loads_at, layout_.loads_at + 32, Access::kLoad);
    add_operands(record, layout_.stores_at, layout_.loads_at, Access::kStore);
  }

  void add_operands(std::string_view record, std::size_t from, std::size_t to, Access access) {
    for (std::size_t offset = from; offset < to; offset += 8) {
      if (const std::uint64_t address = little_endian_at(record, offset))
        out_.add({address, access});
    }
  }

  [[noreturn]] void refuse(std::string_view problem) const {
    throw InputError(
        fmt::format("{}: record {} {}. The file is damaged, or not of {}-byte {} "
                    "records; check --format.",
                    bytes_.name(), records_, problem, layout_.bytes, name_of(format_)));
  }

  ByteStream bytes_;
  TraceFormat format_;
  RecordLayout layout_;
  Collector out_;
  std::uint64_t records_ = 0;
};

}  // namespace

TraceFormat recognise_records(std::string_view start) {
  for (const TraceFormat format : {TraceFormat::kChampsim, TraceFormat::kCloudsuite}) {
    const std::size_t bytes = layout_of(format).bytes;
    const std::size_t records = start.size() / bytes;
    std::size_t plausible = 0;
    for (std::size_t index = 0; index < records; ++index) {
      const std::string_view record = start.substr(index * bytes, bytes);
      if (could_be_instruction(record, layout_of(format))) ++plausible;
    }
    // A few bad records are damage, and are reported as such when they are reached.
    if (plausible * 10 > records * 9) return format;
  }
  return could_be_oracle_general(start) ? TraceFormat::kOracleGeneral : TraceFormat::kAuto;
}

std::unique_ptr<Trace> read_records(ByteStream bytes, TraceFormat format,
                                    const TraceOptions& options) {
  return std::make_unique<RecordTrace>(std::move(bytes), format, options);
}

}  // namespace pagewave
