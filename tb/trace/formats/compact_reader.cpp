#include <fmt/format.h>

#include <algorithm>

#include "hw/arch/errors.h"
#include "tb/trace/collector.h"
#include "tb/trace/formats/compact.h"
#include "tb/trace/formats/compact_layout.h"

namespace pagewave {
namespace {

// What a head byte says, worked out once for each.
struct Head {
  std::uint64_t error_mask;
  std::uint32_t length;  // only a damaged file has one above 8
  std::uint8_t kind;
  bool is_plain;  // an access with nothing new but its address
};

constexpr std::array<Head, 256> kHeads = [] {
  std::array<Head, 256> heads{};
  for (unsigned head = 0; head < heads.size(); ++head) {
    const unsigned length = head >> compact::kLengthShift & 15;
    const auto kind = static_cast<std::uint8_t>(head & compact::kKindMask);
    const bool has_more = (head & (compact::kNewSize | compact::kNewGapOrProcess)) != 0;
    heads[head] = {low_bits(8 * length), length, kind,
                   !has_more && length <= 8 && kind != compact::kTick};
  }
  return heads;
}();

template <class Number>
Number take_number(const char*& next, std::size_t bytes = sizeof(Number)) {
  Number number;
  std::memcpy(&number, next, sizeof number);
  next += bytes;
  return number;
}

class CompactTrace final : public Trace {
 public:
  CompactTrace(ByteStream bytes, const TraceOptions& options)
      : bytes_(std::move(bytes)),
        out_(options),
        needs_collector_(options.no_fetch || options.split || options.sizes != nullptr) {
    compact::Header header{};
    take(&header, sizeof header);
    if (!is_compact_trace({header.magic.data(), header.magic.size()}))
      refuse("it does not start as one");
    require_known(header);
    notes_.may_pause_or_exit = header.version == compact::kVersionWithMarks;
    notes_.name = bytes_.name();
    notes_.read_as = "pwt";
    notes_.radix = header.radix == raw(Radix::kDecimal) ? Radix::kDecimal : Radix::kHex;
    for (std::size_t place = 0; place < compact::kFlags.size(); ++place)
      notes_.*compact::kFlags.at(place) = (header.flags & bit(place)) != 0;
    if ((notes_.pages_are_decimal || notes_.depends_on_page_size) &&
        header.offset_bits != options.offset_bits) {
      throw InputError(
          fmt::format("{}: it holds pages of {} bytes. Give that --page-size, or convert the trace "
                      "again with this one.",
                      notes_.name, bit(header.offset_bits)));
    }
  }

  bool read(Batch& batch) override {
    if (!needs_collector_) return read_block(batch);
    while (out_.batch().empty() && read_block(batch)) {
      for (std::size_t index = 0; index < batch.size(); ++index)
        collect(batch[index], sizes_[index]);
    }
    return out_.hand_over(batch, notes_.name);
  }

  TraceNotes notes() const override {
    TraceNotes notes = notes_;
    out_.add_notes(notes);
    notes.pids = notes_.pids;
    return notes;
  }

 private:
  void require_known(const compact::Header& header) const {
    if (header.version != compact::kVersion && header.version != compact::kVersionWithMarks) {
      throw InputError(fmt::format("{}: it is version {} of .pwt. Use a newer pagewave.",
                                   bytes_.name(), header.version));
    }
    if (header.flags >> compact::kFlags.size() != 0) {
      throw InputError(fmt::format(
          "{}: this .pwt has flags that pagewave does not know ({:#04x}). Use a newer pagewave, or "
          "make it again.",
          bytes_.name(), header.flags));
    }
    if (header.radix > raw(Radix::kHex) || header.offset_bits >= 64)
      refuse("its radix or page size is impossible");
  }

  // The processes are numbered as they are met, so the collector gives each its number again.
  void collect(const Reference& reference, std::uint64_t size) {
    if (reference.is_tick) return out_.add_mark(reference);
    const Problem problem = out_.add(
        {raw(reference.address), reference.access, size, reference.gap, raw(reference.process)});
    if (!problem.empty()) throw InputError(fmt::format("{}: {}.", notes_.name, problem));
  }

  bool read_block(Batch& batch) {
    compact::Block lengths{};
    if (!has_ended_) take(&lengths, sizeof lengths);
    if (lengths.references > compact::kMostBlockReferences ||
        lengths.number_bytes > compact::kMostBlockReferences * compact::kMostNumberBytes)
      refuse("a block is too long");
    take(block_.data(), std::size_t{lengths.references} + lengths.number_bytes);
    batch.resize(lengths.references);
    if (batch.empty() && !has_ended_) read_end(lengths.number_bytes);
    if (batch.empty()) return false;
    if ((needs_collector_ ? decode<true>(batch) : decode<false>(batch)) != lengths.number_bytes)
      refuse("a block's length is wrong");
    references_ += batch.size();
    return true;
  }

  // Returns the bytes of numbers that it used.
  template <bool kWantsSizes>
  std::size_t decode(Batch& batch) {
    const char* head_at = block_.data();
    const char* const numbers = head_at + batch.size();
    const char* next = numbers;
    std::uint64_t* size = sizes_.data();
    std::uint64_t instruction = instruction_;
    compact::Guesser::Guess* const guesses = &guesser_.guess(0, 0);
    Reference usual{{}, gap_, process_};
    for (Reference& reference : batch) {
      const auto byte = static_cast<unsigned char>(*head_at++);
      const Head head = kHeads[byte];
      compact::Guesser::Guess& guess = guesses[compact::Guesser::place_of(instruction, head.kind)];
      const std::uint64_t address =
          guess.address +
          compact::unfold_sign(take_number<std::uint64_t>(next, head.length) & head.error_mask);
      guess.address = address;
      instruction = head.kind == raw(Access::kFetch) ? address : instruction;
      reference = usual;
      reference.address = VirtualAddress{address};
      reference.access = static_cast<Access>(head.kind);
      if (!head.is_plain) {
        next = decode_rest(byte, next, guess, reference);
        usual = {{}, gap_, process_};
      }
      if constexpr (kWantsSizes) *size++ = guess.size;
    }
    instruction_ = instruction;
    return static_cast<std::size_t>(next - numbers);
  }

  // Returns where the next reference's numbers begin.
  const char* decode_rest(unsigned char byte, const char* next, compact::Guesser::Guess& guess,
                          Reference& reference) {
    if ((byte & compact::kNewSize) != 0) guess.size = take_number<std::uint64_t>(next);
    if ((byte & compact::kNewGapOrProcess) != 0) take_gap_and_process(next);
    const Head& head = kHeads[byte];
    const bool is_tick = head.kind == compact::kTick;
    const std::uint64_t last_mark = raw(notes_.may_pause_or_exit ? Mark::kExit : Mark::kTick);
    if (head.length > 8 || (is_tick && raw(reference.address) > last_mark))
      refuse("a reference is of no known kind");
    reference = {reference.address, gap_, process_, is_tick ? Access{} : reference.access, is_tick};
    return next;
  }

  void take_gap_and_process(const char*& next) {
    gap_ = take_number<std::uint32_t>(next);
    process_ = take_number<ProcessId>(next);
    processes_ = std::max<std::size_t>(processes_, raw(process_) + 1U);
    if (processes_ > (notes_.names_processes ? kMostProcesses : 1))
      refuse("it has too many processes");
  }

  void read_end(std::size_t bytes) {
    has_ended_ = true;
    const char* next = block_.data();
    if (bytes < 8 || take_number<std::uint64_t>(next) != references_ || references_ == 0)
      refuse("references are missing");
    for (std::size_t left = bytes / 8 - 1; left > 0; --left)
      notes_.pids.push_back(take_number<std::uint64_t>(next));
    if (processes_ > std::max<std::size_t>(notes_.pids.size(), 1) ||
        notes_.pids.size() > kMostProcesses)
      refuse("its list of processes is wrong");
    // This also makes zstd test its checksum.
    if (bytes_.read(block_.data(), 1) != 0) refuse("something follows its end");
  }

  void take(void* into, std::size_t size) {
    if (bytes_.read(static_cast<char*>(into), size) != size) refuse("it ends too soon");
  }

  [[noreturn]] void refuse(std::string_view problem) const {
    throw InputError(
        fmt::format("{}: this .pwt is damaged or cut short ({}). Fetch or make it again.",
                    bytes_.name(), problem));
  }

  ByteStream bytes_;
  Collector out_;
  bool needs_collector_;
  TraceNotes notes_;
  // With room for the longest that damaged heads could claim.
  std::vector<char> block_ =
      std::vector<char>(compact::kMostBlockReferences * (9 + compact::kMostNumberBytes));
  Sizes sizes_ = Sizes(compact::kMostBlockReferences);
  compact::Guesser guesser_;
  std::uint64_t instruction_ = 0;
  std::uint32_t gap_ = 0;
  ProcessId process_{};
  std::size_t processes_ = 1;
  std::uint64_t references_ = 0;
  bool has_ended_ = false;
};

}  // namespace

bool is_compact_trace(std::string_view start) {
  return start.substr(0, compact::kMagic.size()) == compact::kMagic;
}

std::unique_ptr<Trace> read_compact_trace(ByteStream bytes, const TraceOptions& options) {
  return std::make_unique<CompactTrace>(std::move(bytes), options);
}

}  // namespace pagewave
