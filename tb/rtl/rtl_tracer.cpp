#include "tb/rtl/rtl_tracer.h"

#include <algorithm>
#include <sstream>

#include "sw/text/text.h"
#include "tb/rtl/harness.h"

namespace pagewave {

const TracedValues& RtlTracer::read(bool in_reset) {
  std::string_view text = rtl_.trace(in_reset);
  if (text.empty()) return values_;
  if (!values_.signals) {
    const std::size_t end = text.find("$enddefinitions");
    read_header(text.substr(0, end));
    text.remove_prefix(end);
  }
  for (const std::string_view line : split(text, '\n')) read_change(line);
  return values_;
}

// A signal is declared as "$var wire 8 # age [7:0] $end", where # is its code.
void RtlTracer::read_header(std::string_view header) {
  std::istringstream words{std::string(header)};
  std::vector<TracedSignal> signals;
  std::vector<std::string> path;
  std::optional<std::size_t> clock_word;
  for (std::string word, type, code; words >> word;) {
    if (word == "$scope") words >> type >> path.emplace_back();
    if (word == "$upscope") path.pop_back();
    if (word != "$var") continue;
    TracedSignal signal;
    words >> type >> signal.width >> code >> signal.name >> signal.range;
    // The outermost scope is Verilator's own, with copies of the top module's ports.
    if (path.size() < 2 || path.back() == kHarness || type == "real") continue;
    if (signal.range == "$end") signal.range.clear();
    std::vector<std::string_view> shown;
    std::copy_if(path.begin() + 1, path.end(), std::back_inserter(shown),
                 [](const std::string& scope) {
                   return scope != kHarness && scope.rfind(kOptionalScope, 0) != 0;
                 });
    signal.scope = join(shown, ".");
    signal.first_word = values_.words.size();
    const auto [known, is_new] = by_code_.emplace(code, signal);
    if (is_new) values_.words.resize(signal.first_word + words_for(signal.width));
    signal.first_word = known->second.first_word;
    if (!clock_word && signal.name == "clk_i") clock_word = signal.first_word;
    signals.push_back(std::move(signal));
  }
  for (TracedSignal& signal : signals) signal.is_clock = signal.first_word == clock_word;
  values_.signals = std::make_shared<const std::vector<TracedSignal>>(std::move(signals));
}

// A change is "1#" for a bit, and "b0110 #" for a vector.
void RtlTracer::read_change(std::string_view line) {
  if (line.substr(0, 1).find_first_of("01b") != 0) return;
  const bool is_vector = line[0] == 'b';
  const std::string_view bits = is_vector ? line.substr(1, line.find(' ') - 1) : line.substr(0, 1);
  const auto found = by_code_.find(std::string(line.substr(is_vector ? bits.size() + 2 : 1)));
  if (found == by_code_.end()) return;
  std::uint64_t* words = &values_.words[found->second.first_word];
  std::fill_n(words, words_for(found->second.width), 0);
  for (std::size_t place = 0; place < bits.size(); ++place)
    words[place / 64] |= std::uint64_t{bits[bits.size() - 1 - place] == '1'} << place % 64;
}

}  // namespace pagewave
