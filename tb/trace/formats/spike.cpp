// Spike's --log-commits: "core   0: 3 0x80000004 (0x0002a303) x6  0x00000007 mem 0x80010000".
// That is a hart, its privilege, an instruction's address and bits, and then what it wrote and
// accessed. A store has its value after its address. Older logs lack the hart or the privilege.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "hw/arch/bits.h"
#include "tb/trace/formats/line_format.h"

namespace pagewave {
namespace {

bool is_prefixed_hex(std::string_view word) { return word.substr(0, 2) == "0x" && parse_hex(word); }

struct Commit {
  std::string_view hart;
  std::string_view privilege;
  std::uint64_t address = 0;
  std::uint64_t instruction = 0;
  bool is_rv32 = false;
  std::string_view effects;
};

bool is_about_a_hart(std::string_view line) {
  const Words words(line);
  return words[0] == "core" && parse_hex(words[1]) && line.find(':') != std::string_view::npos;
}

std::optional<Commit> read_commit(std::string_view line) {
  Commit commit;
  if (is_about_a_hart(line)) {
    take_word(line);
    commit.hart = take_word(line);
  }
  std::string_view address = take_word(line);
  if (address.size() == 1) commit.privilege = std::exchange(address, take_word(line));
  const std::string_view bits = take_word(line);
  // With a hart but no privilege, it is the disassembly that -l adds.
  if ((!commit.hart.empty() && commit.privilege.empty()) || !is_prefixed_hex(address) ||
      bits.size() < 3 || bits.front() != '(' || bits.back() != ')')
    return std::nullopt;
  const std::optional<std::uint64_t> instruction = parse_hex(bits.substr(1, bits.size() - 2));
  if (!instruction) return std::nullopt;
  commit.address = parse_hex(address).value_or(0);
  commit.instruction = *instruction;
  commit.is_rv32 = address.size() <= 10;
  commit.effects = line;
  return commit;
}

bool is_compressed(const Commit& commit) { return (commit.instruction & 3) != 3; }

// The log does not give a load's size, but the instruction's width field does.
std::uint64_t bytes_loaded(const Commit& commit) {
  if (is_compressed(commit)) {
    switch (commit.instruction >> 13 & 7) {
      case 1: return 8;
      case 3: return commit.is_rv32 ? 4 : 8;
      case 4: return (commit.instruction >> 10 & 1) + 1;
      default: return 4;
    }
  }
  constexpr std::uint64_t kFloatOrVectorLoad = 0x07;
  const std::uint64_t width = commit.instruction >> 12 & 7;
  const bool is_quad = (commit.instruction & 0x7f) == kFloatOrVectorLoad && width == 4;
  return is_quad ? 16 : bit(width & 3);
}

class SpikeFormat final : public LineFormat {
 public:
  Problem parse(std::string_view line, Collector& out) override {
    const std::optional<Commit> commit = read_commit(line);
    if (!commit) {
      const Words words(line);
      const bool is_cut_commit = words[2].size() == 1;
      if (!is_about_a_hart(line) || is_cut_commit)
        return "expected 'core N: PRIVILEGE 0xPC (0xBITS)'";
      ++other_lines_;
      return {};
    }
    found_ = {{commit->address, Access::kFetch, is_compressed(*commit) ? 2U : 4U}};
    std::string_view rest = commit->effects;
    for (auto word = take_word(rest); !word.empty(); word = take_word(rest)) {
      if (word != "mem") continue;
      const std::string_view address = take_word(rest);
      if (!is_prefixed_hex(address)) return "expected a hex address after mem";
      const std::string_view value = Words(rest)[0];
      const bool is_store = value.substr(0, 2) == "0x";
      // Two digits are a byte, but an older Spike may print only one.
      found_.push_back({parse_hex(address).value_or(0), is_store ? Access::kStore : Access::kLoad,
                        is_store ? (value.size() - 1) / 2 : bytes_loaded(*commit)});
    }
    has_data_ |= found_.size() > 1;
    has_other_harts_ |= !commit->hart.empty() && commit->hart != "0";
    if (!commit->privilege.empty()) privileges_ |= bit(parse_hex(commit->privilege).value_or(0));
    return out.add_all(found_);
  }

  void add_notes(TraceNotes& notes) const override {
    notes.read_as = "spike";
    if (!has_data_)
      notes.remarks.emplace_back("it has no loads or stores; a Spike from before 2020 logs none");
    if (has_other_harts_) notes.remarks.emplace_back("the lines of all harts run as one process");
    if ((privileges_ & (privileges_ - 1)) != 0)
      notes.remarks.emplace_back("the addresses of all privilege modes run as one process");
    if (other_lines_ > 0)
      notes.remarks.push_back(
          fmt::format("lines of disassembly and traps skipped: {}", other_lines_));
  }

 private:
  std::vector<ParsedAccess> found_;
  bool has_data_ = false;
  bool has_other_harts_ = false;
  std::uint64_t privileges_ = 0;  // a bit for each
  std::uint64_t other_lines_ = 0;
};

}  // namespace

std::size_t count_spike_lines(const Sample& sample) {
  const auto count = std::count_if(sample.lines.begin(), sample.lines.end(), [](auto line) {
    return read_commit(line) ||
           (is_about_a_hart(line) && line.find(" (0x") != std::string_view::npos);
  });
  return static_cast<std::size_t>(count);
}

std::unique_ptr<LineFormat> make_spike_format(const Sample& sample) {
  sample.refuse_options_for_tables("Spike");
  if (std::none_of(sample.lines.begin(), sample.lines.end(), read_commit))
    sample.refuse(
        "this log has no commits, so it shows no loads or stores. Run Spike with --log-commits.");
  return std::make_unique<SpikeFormat>();
}

}  // namespace pagewave
