#include "tb/config/config_text.h"

#include <fmt/format.h>

#include <algorithm>

#include "hw/arch/errors.h"
#include "tb/io/text_stream.h"

namespace pagewave {
namespace {

// The parser recurses for each part of a key and each bracket, and the stack has an end.
constexpr unsigned kMostKeyParts = 16;
constexpr unsigned kMostOpenBrackets = 16;

// Knows just enough TOML to tell comments and strings from the rest.
class ConfigScanner {
 public:
  ConfigScanner(std::string path, std::string text)
      : path_(std::move(path)), text_(std::move(text)) {}

  std::string scan() {
    while (at_ < text_.size()) {
      const char letter = text_[at_];
      if (letter == '#') {
        clean_comment();
      } else if (letter == '"' || letter == '\'') {
        pass_string(letter);
      } else {
        count_depth(letter);
        pass_letter();
      }
    }
    return std::move(text_);
  }

 private:
  unsigned byte_at(std::size_t index) const {
    return index < text_.size() ? static_cast<unsigned char>(text_[index]) : 0;
  }

  void clean_comment() {
    for (; at_ < text_.size() && text_[at_] != '\n'; ++at_) {
      if (byte_at(at_) >= 0x80) text_[at_] = '?';
    }
  }

  void pass_string(char mark) {
    const std::string triple(3, mark);
    const std::size_t marks = text_.compare(at_, 3, triple) == 0 ? 3 : 1;
    at_ += marks;
    while (at_ < text_.size() && text_.compare(at_, marks, triple, 0, marks) != 0) {
      if (marks == 1 && text_[at_] == '\n') return;  // the parser will say what is wrong
      if (mark == '"' && text_[at_] == '\\') ++at_;
      pass_letter();
    }
    // A string in triple quotes may itself end with a quote.
    at_ = marks == 1 ? at_ + 1 : text_.find_first_not_of(mark, at_);
  }

  void pass_letter() {
    const unsigned first = byte_at(at_++);
    if (first < 0x80) return;
    bool is_utf8 = first >= 0xc2 && first <= 0xf4;
    // Each leading 1 after the first promises one more byte.
    for (unsigned promise = 0x40; is_utf8 && (first & promise) != 0; promise >>= 1) {
      is_utf8 = (byte_at(at_) & 0xc0) == 0x80;
      if (is_utf8) ++at_;
    }
    if (!is_utf8) refuse("a letter here is not in UTF-8. Save the file as UTF-8.");
  }

  void count_depth(char letter) {
    if (letter == '\n' || letter == '=' || letter == ',') key_parts_ = 1;
    if (letter == '.' && ++key_parts_ > kMostKeyParts) {
      refuse(fmt::format("a dotted key has more than {} parts, the limit. Use the option's name.",
                         kMostKeyParts));
    }
    if ((letter == ']' || letter == '}') && open_brackets_ > 0) --open_brackets_;
    if ((letter == '[' || letter == '{') && ++open_brackets_ > kMostOpenBrackets) {
      refuse(fmt::format("brackets are nested more than {} deep, the limit. Use a flat list.",
                         kMostOpenBrackets));
    }
  }

  [[noreturn]] void refuse(std::string_view mend) const {
    const std::string_view before = std::string_view(text_).substr(0, at_);
    throw InputError(fmt::format("{}: line {}: {}", path_,
                                 1 + std::count(before.begin(), before.end(), '\n'), mend));
  }

  std::string path_;
  std::string text_;
  std::size_t at_ = 0;
  unsigned key_parts_ = 1;
  unsigned open_brackets_ = 0;
};

}  // namespace

std::string config_text(const std::string& path, std::string_view content) {
  return ConfigScanner(path, to_utf8(content)).scan();
}

}  // namespace pagewave
