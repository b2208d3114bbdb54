#include "tb/trace/formats/champsim.h"

#include <fmt/core.h>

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

constexpr RecordLayout layout_of(TraceFormat format) {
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

class RecordTrace final : public Trace {
 public:
  RecordTrace(ByteStream bytes, TraceFormat format, const TraceOptions& options)
      : bytes_(std::move(bytes)), format_(format), layout_(layout_of(format)), out_(options) {}

  bool read(Batch& batch) override {
    std::string record(layout_.bytes, '\0');
    while (out_.batch().size() < kBatchSize) {
      const std::size_t count = bytes_.read(record.data(), record.size());
      if (count == 0) break;
      ++records_;
      if (count < record.size()) refuse("is cut short");
      if (!has_branch_flags(record)) refuse("has a byte 8 or 9 that is neither 0 nor 1");
      out_.add({little_endian_at(record, 0), Access::kFetch});
      add_operands(record, layout_.loads_at, layout_.loads_at + 32, Access::kLoad);
      add_operands(record, layout_.stores_at, layout_.loads_at, Access::kStore);
    }
    return out_.hand_over(batch, bytes_.name());
  }

  TraceNotes notes() const override {
    TraceNotes notes;
    notes.name = bytes_.name();
    notes.read_as = name_of(format_);
    if (!bytes_.packing().empty()) notes.read_as += ", " + bytes_.packing();
    out_.add_notes(notes);
    return notes;
  }

 private:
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
      if (has_branch_flags(record) && little_endian_at(record, 0) != 0) ++plausible;
    }
    // A few bad records are damage, and are reported as such when they are reached.
    if (plausible * 10 > records * 9) return format;
  }
  return TraceFormat::kAuto;
}

std::unique_ptr<Trace> read_records(ByteStream bytes, TraceFormat format,
                                    const TraceOptions& options) {
  return std::make_unique<RecordTrace>(std::move(bytes), format, options);
}

}  // namespace pagewave
