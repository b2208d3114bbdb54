#include "tb/page/packed_text.h"

#include <zlib.h>

#include <array>
#include <cstdint>
#include <new>

namespace pagewave {
namespace {

constexpr std::size_t kPackedAtOnce = std::size_t{1} << 16;

std::string base64(std::string_view bytes) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t start = 0; start < bytes.size(); start += 3) {
    const std::string_view group = bytes.substr(start, 3);
    std::uint32_t bits = 0;
    for (std::size_t byte = 0; byte < 3; ++byte)
      bits = bits << 8 | (byte < group.size() ? static_cast<std::uint8_t>(group[byte]) : 0U);
    for (std::size_t digit = 0; digit < 4; ++digit)
      text += digit <= group.size() ? kDigits[bits >> (18 - 6 * digit) & 63] : '=';
  }
  return text;
}

}  // namespace

PackedText::PackedText()
    : stream_(new z_stream{}, [](z_stream* stream) {
        deflateEnd(stream);
        delete stream;
      }) {
  constexpr int kLevel = 4;
  constexpr int kWindowWithGzipHeader = MAX_WBITS + 16;
  if (deflateInit2(stream_.get(), kLevel, Z_DEFLATED, kWindowWithGzipHeader, MAX_MEM_LEVEL,
                   Z_DEFAULT_STRATEGY) != Z_OK)
    throw std::bad_alloc();
}

void PackedText::write(std::string_view text) {
  waiting_ += text;
  if (waiting_.size() >= kPackedAtOnce) pack(Z_NO_FLUSH);
}

std::string PackedText::finish() {
  pack(Z_FINISH);
  return base64(packed_);
}

void PackedText::pack(int flush) {
  stream_->next_in = reinterpret_cast<Bytef*>(waiting_.data());
  stream_->avail_in = static_cast<uInt>(waiting_.size());
  std::array<char, kPackedAtOnce> block{};
  do {
    stream_->next_out = reinterpret_cast<Bytef*>(block.data());
    stream_->avail_out = block.size();
    deflate(stream_.get(), flush);
    packed_.append(block.data(), block.size() - stream_->avail_out);
  } while (stream_->avail_out == 0);
  waiting_.clear();
}

}  // namespace pagewave
