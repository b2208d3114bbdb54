#include "tb/io/text_stream.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstring>

#include "hw/arch/errors.h"

namespace pagewave {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kTextBlockBytes = std::size_t{64} << 10;

struct ByteOrderMark {
  std::string_view bytes;
  std::size_t unit_bytes;
  bool big_endian;
};

constexpr std::array<ByteOrderMark, 5> kMarks = {{{"\xff\xfe\0\0"sv, 4, false},
                                                  {"\0\0\xfe\xff"sv, 4, true},
                                                  {"\xff\xfe"sv, 2, false},
                                                  {"\xfe\xff"sv, 2, true},
                                                  {"\xef\xbb\xbf"sv, 1, false}}};

// UTF-16 with no mark: every other byte is zero.
bool has_zeros_at(std::string_view start, std::size_t parity) {
  start = start.substr(0, 64);
  for (std::size_t index = 0; index < start.size(); ++index) {
    if ((start[index] == 0) != (index % 2 == parity)) return false;
  }
  return start.size() >= 4;
}

// Its `bytes` are empty if the text has no mark.
ByteOrderMark mark_of(std::string_view start) {
  for (const ByteOrderMark& mark : kMarks) {
    if (start.substr(0, mark.bytes.size()) == mark.bytes) return mark;
  }
  const bool big_endian = has_zeros_at(start, 0);
  return {"", big_endian || has_zeros_at(start, 1) ? 2U : 1U, big_endian};
}

std::uint32_t code_of(const char* unit, std::size_t size, bool big_endian) {
  std::uint32_t code = 0;
  for (std::size_t index = 0; index < size; ++index) {
    code = code << 8 | static_cast<unsigned char>(unit[big_endian ? index : size - 1 - index]);
  }
  return code;
}

void append_utf8(std::string& text, std::uint32_t code) {
  constexpr std::array<std::uint32_t, 4> kLeads = {0, 0xc0, 0xe0, 0xf0};
  unsigned more = 0;
  for (const std::uint32_t limit : {0x80U, 0x800U, 0x10000U}) more += code >= limit ? 1 : 0;
  text += static_cast<char>(kLeads[more] | code >> (6 * more));
  while (more-- > 0) text += static_cast<char>(0x80 | (code >> (6 * more) & 0x3f));
}

char narrowed(std::uint32_t code) {
  if (code == 0xa0 || code == 0xfeff) return ' ';
  return code < 0x80 ? static_cast<char>(code) : '?';
}

bool ends_line(char letter) { return letter == '\n' || letter == '\r'; }

}  // namespace

TextStream::TextStream(ByteStream bytes) : bytes_(std::move(bytes)) {
  const ByteOrderMark mark = mark_of(bytes_.start());
  unit_bytes_ = mark.unit_bytes;
  big_endian_ = mark.big_endian;
  std::array<char, 4> skipped{};
  bytes_.read(skipped.data(), mark.bytes.size());
}

bool TextStream::looks_like_text() const {
  // Not the whole start: a program traced by lackey may print anything.
  const std::string_view start = bytes_.start().substr(0, 256);
  const auto is_control = [](unsigned char byte) { return byte < '\t'; };
  return unit_bytes_ > 1 || std::none_of(start.begin(), start.end(), is_control);
}

std::string_view TextStream::encoding() const {
  if (unit_bytes_ == 1) return "";
  return unit_bytes_ == 2 ? "UTF-16" : "UTF-32";
}

std::string_view TextStream::next_lines() {
  filled_ -= handed_out_;
  std::memmove(buffer_.data(), buffer_.data() + handed_out_, filled_);
  for (std::size_t searched = 0; read_block(); searched = filled_ - 1) {
    if (filled_ > kLongestLine + kTextBlockBytes) {
      throw InputError(fmt::format("{}: a line is longer than {} MiB, the limit. Split it.",
                                   bytes_.name(), kLongestLine >> 20));
    }
    if (at_end_) break;  // so that a last line with no end comes with the others
    // A last '\r' is held back, as it may be half of "\r\n".
    handed_out_ = buffer_[filled_ - 1] == '\r' ? filled_ - 1 : filled_;
    while (handed_out_ > searched && !ends_line(buffer_[handed_out_ - 1])) --handed_out_;
    if (handed_out_ > searched) return {buffer_.data(), handed_out_};
  }
  if (filled_ > 0 && !ends_line(buffer_[filled_ - 1])) buffer_[filled_++] = '\n';
  handed_out_ = filled_;
  return {buffer_.data(), filled_};
}

bool TextStream::read_block() {
  buffer_.resize(std::max(buffer_.size(), filled_ + kTextBlockBytes));
  char* block = buffer_.data() + filled_;
  const std::size_t units = bytes_.read(block, kTextBlockBytes) / unit_bytes_;
  if (unit_bytes_ > 1) {
    for (std::size_t index = 0; index < units; ++index) {
      block[index] = narrowed(code_of(block + index * unit_bytes_, unit_bytes_, big_endian_));
    }
  }
  filled_ += units;
  at_end_ = units * unit_bytes_ < kTextBlockBytes;
  return units > 0;
}

std::string to_utf8(std::string_view content) {
  constexpr std::uint32_t kReplacement = 0xfffd;
  ByteOrderMark mark = mark_of(content);
  // This is text for certain, so one wide letter is enough to tell UTF-16 with no mark.
  if (const std::size_t zero = content.substr(0, 2).find('\0'); mark.unit_bytes == 1 && zero < 2) {
    mark = {"", 2, zero == 0};
  }
  content.remove_prefix(mark.bytes.size());
  if (mark.unit_bytes == 1) return std::string(content);

  const auto next_unit = [&] {
    if (content.size() < mark.unit_bytes) return kReplacement;
    return code_of(content.data(), mark.unit_bytes, mark.big_endian);
  };
  std::string text;
  while (!content.empty()) {
    std::uint32_t code = next_unit();
    content.remove_prefix(std::min(content.size(), mark.unit_bytes));
    // UTF-16 spells a code above 0xffff as two surrogates, with ten bits in each.
    if ((code & ~0x3ffU) == 0xd800 && (next_unit() & ~0x3ffU) == 0xdc00) {
      code = 0x10000 + ((code & 0x3ff) << 10 | (next_unit() & 0x3ff));
      content.remove_prefix(mark.unit_bytes);
    }
    const bool is_letter = code <= 0x10ffff && (code & ~0x7ffU) != 0xd800;
    append_utf8(text, is_letter ? code : kReplacement);
  }
  return text;
}

std::string_view take_line(std::string_view& lines) {
  const auto length =
      static_cast<std::size_t>(std::find_if(lines.begin(), lines.end(), ends_line) - lines.begin());
  const std::string_view line = lines.substr(0, length);
  lines.remove_prefix(std::min(lines.size(), length + (lines.substr(length, 2) == "\r\n" ? 2 : 1)));
  return line;
}

}  // namespace pagewave
