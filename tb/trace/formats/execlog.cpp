// QEMU's execlog plugin: `0, 0x10400, 0x13, "ld a0, 0(a1)", load, 0x80005000`. That is a CPU, the
// instruction's address, its bits and its text, and then any accesses that it made.
#include <algorithm>

#include "sw/text/text.h"
#include "tb/trace/formats/line_format.h"

namespace pagewave {
namespace {

bool has_execlog_shape(std::string_view line) {
  const std::size_t open = line.find(", \"");
  if (open == std::string_view::npos || line.rfind('"') == open + 2) return false;
  const Words words(line.substr(0, open));
  return words.size() == 3 && parse_number(words[0]) && words[1].substr(0, 2) == "0x" &&
         parse_hex(words[1]) && words[2].substr(0, 2) == "0x";
}

class ExeclogFormat final : public LineFormat {
 public:
  Problem parse(std::string_view line, Collector& out) override {
    if (!has_execlog_shape(line)) return "expected 'CPU, 0xADDRESS, 0xOPCODE, \"INSTRUCTION\"'";
    const Words words(line);
    found_ = {{parse_hex(words[1]).value_or(0), Access::kFetch}};
    // Names of devices and values of registers may stand between the accesses.
    std::string_view rest = line.substr(line.rfind('"'));
    for (auto word = take_word(rest); !word.empty(); word = take_word(rest)) {
      if (word != "load" && word != "store") continue;
      const auto address = parse_hex(take_word(rest));
      if (!address) return "expected a hex address after load or store";
      found_.push_back({*address, word == "load" ? Access::kLoad : Access::kStore});
    }
    has_other_cpus_ |= words[0] != "0";
    return out.add_all(found_);
  }

  void add_notes(TraceNotes& notes) const override {
    notes.read_as = "execlog";
    if (has_other_cpus_) notes.remarks.emplace_back("the lines of all CPUs run as one process");
  }

 private:
  std::vector<ParsedAccess> found_;
  bool has_other_cpus_ = false;
};

}  // namespace

std::size_t count_execlog_lines(const Sample& sample) {
  return static_cast<std::size_t>(
      std::count_if(sample.lines.begin(), sample.lines.end(), has_execlog_shape));
}

std::unique_ptr<LineFormat> make_execlog_format(const Sample& sample) {
  sample.refuse_options_for_tables("QEMU");
  return std::make_unique<ExeclogFormat>();
}

}  // namespace pagewave
