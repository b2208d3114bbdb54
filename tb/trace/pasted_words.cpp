#include "tb/trace/pasted_words.h"

#include <algorithm>
#include <array>
#include <utility>

#include "sw/text/text.h"
#include "tb/trace/words.h"

namespace pagewave {
namespace {

// Each plain mark, and the others that mean the same, parted by slashes.
constexpr std::array<std::pair<std::string_view, std::string_view>, 7> kPlainMarks = {
    {{",", ";/\n/\r/，/、/；/-->/->/=>/→/⇒/⟶/➔/➜"},
     {" ", "：/“/”/‘/’/\u3000/\u2002/\u2003/\u2009/\u202f"},
     {" ... ", "……/…/⋯/···/. . ./..."},
     {".", "。/．"},
     {"|", "｜"},
     {"(", "[/{/</（/【/［/⟨/〈"},
     {")", "]/}/>/）/】/］/⟩/〉"}}};

void replace_marks(std::string& text, std::string_view mark, std::string_view plain) {
  std::string replaced;
  std::size_t from = 0;
  for (std::size_t at = 0; (at = text.find(mark, from)) != std::string::npos;) {
    replaced.append(text, from, at - from).append(plain);
    from = at + mark.size();
  }
  text = replaced.append(text, from);
}

// A comment runs to the next bar, or to the end of its line.
std::string without_comments(std::string_view text) {
  std::string kept;
  for (;;) {
    const std::size_t start = std::min(text.find('#'), text.find("//"));
    kept += text.substr(0, start);
    const std::size_t end = text.find_first_of("|\n\r", start);
    if (end == std::string_view::npos) return kept;
    text.remove_prefix(end);
  }
}

std::string with_plain_marks(std::string text) {
  for (auto [plain, others] : kPlainMarks) {
    while (!others.empty()) {
      const std::string_view mark = others.substr(0, others.find('/'));
      replace_marks(text, mark, plain);
      others.remove_prefix(std::min(mark.size() + 1, others.size()));
    }
  }
  return text;
}

std::string_view without_full_stop(std::string_view text) {
  text = trim(text);
  const bool has_stop = text.size() > 1 && text.back() == '.' && text[text.size() - 2] != '.';
  return trim(text.substr(0, text.size() - (has_stop ? 1 : 0)));
}

void add_pasted_word(std::string_view word, bool& after_comma, std::vector<PastedWord>& words) {
  const std::size_t dots = word == "..." ? std::string_view::npos : word.find("..");
  const auto add = [&](std::string_view text) {
    if (!text.empty()) words.push_back({std::string(text), std::exchange(after_comma, false)});
  };
  add(word.substr(0, dots));
  if (dots == std::string_view::npos) return;
  add("..");
  add(word.substr(dots + 2));
}

}  // namespace

PastedWords cut_pasted_text(std::string_view text) {
  const std::string plain = with_plain_marks(without_comments(text));
  std::string_view whole = without_full_stop(plain);
  if (whole.size() > 1 && whole.front() == '(' && whole.back() == ')')
    whole = without_full_stop(whole.substr(1, whole.size() - 2));

  PastedWords cut;
  cut.has_inner_brackets = whole.find_first_of("()") != std::string_view::npos;
  std::string inner(whole);
  replace_marks(inner, "(", " ");
  replace_marks(inner, ")", ",");
  bool after_bar = false;
  for (const std::string_view between_bars : split(inner, '|')) {
    if (std::exchange(after_bar, true)) cut.words.push_back({"|", true});
    for (std::string_view rest : split(between_bars, ',')) {
      bool after_comma = true;
      for (auto word = take_word(rest); !word.empty(); word = take_word(rest)) {
        if (word == "and") continue;
        add_pasted_word(word, after_comma, cut.words);
        cut.words.back().before_colon = rest.substr(0, 1) == ":";
      }
    }
  }
  return cut;
}

}  // namespace pagewave
