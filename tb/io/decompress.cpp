#include "tb/io/decompress.h"

#include <fmt/format.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>
#ifndef __EMSCRIPTEN__
#include <bzlib.h>
#include <lz4frame.h>
#include <lzma.h>
#endif

#include <algorithm>
#include <new>
#include <optional>

#include "hw/arch/errors.h"
#include "tb/io/host.h"

namespace pagewave {
namespace {

using namespace std::string_view_literals;

// What one call of a library did.
struct Decoded {
  std::size_t taken;
  std::size_t given;
  bool member_ended;
  const char* error;  // null if there is none
};

// A file may be several members end to end, as `cat a.gz b.gz` makes. A decoder reads one.
struct MemberDecoder {
  static constexpr bool kZerosBetweenMembers = false;
  static constexpr const char* kBadData = "its data or its checksum is wrong";

  MemberDecoder() = default;
  MemberDecoder(const MemberDecoder&) = delete;
  MemberDecoder& operator=(const MemberDecoder&) = delete;

  static void require_memory(bool granted) {
    if (!granted) throw std::bad_alloc();
  }

  // zlib, liblzma and libbz2 give their streams' fields the same names.
  template <class Stream>
  static void aim(Stream& stream, std::string_view in, char* out, std::size_t room) {
    stream.next_in = reinterpret_cast<decltype(stream.next_in)>(const_cast<char*>(in.data()));
    stream.avail_in = static_cast<unsigned>(in.size());
    stream.next_out = reinterpret_cast<decltype(stream.next_out)>(out);
    stream.avail_out = static_cast<unsigned>(room);
  }
};

struct GzipDecoder : MemberDecoder {
  static constexpr int kGzipHeader = 16;
  z_stream stream{};

  GzipDecoder() { require_memory(inflateInit2(&stream, kGzipHeader + MAX_WBITS) == Z_OK); }
  ~GzipDecoder() { inflateEnd(&stream); }

  Decoded decode(std::string_view in, char* out, std::size_t room) {
    aim(stream, in, out, room);
    const int status = inflate(&stream, Z_NO_FLUSH);
    require_memory(status != Z_MEM_ERROR);
    return {in.size() - stream.avail_in, room - stream.avail_out, status == Z_STREAM_END,
            status == Z_DATA_ERROR ? kBadData : nullptr};
  }
};

struct ZstdDecoder : MemberDecoder {
  ZSTD_DCtx* context = ZSTD_createDCtx();

  ZstdDecoder() {
    require_memory(context != nullptr);
    // Left alone, the library refuses what `zstd --long=28` to `--long=31` write.
    ZSTD_DCtx_setParameter(context, ZSTD_d_windowLogMax,
                           ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
  }
  ~ZstdDecoder() { ZSTD_freeDCtx(context); }

  Decoded decode(std::string_view in, void* out, std::size_t room) const {
    ZSTD_inBuffer input{in.data(), in.size(), 0};
    ZSTD_outBuffer output{out, room, 0};
    const std::size_t status = ZSTD_decompressStream(context, &output, &input);
    require_memory(ZSTD_getErrorCode(status) != ZSTD_error_memory_allocation);
    return {input.pos, output.pos, status == 0,
            ZSTD_isError(status) != 0 ? ZSTD_getErrorName(status) : nullptr};
  }
};

#ifdef __EMSCRIPTEN__
using XzDecoder = void;
using Bzip2Decoder = void;
using Lz4Decoder = void;
#else
struct XzDecoder : MemberDecoder {
  static constexpr bool kZerosBetweenMembers = true;
  lzma_stream stream{};

  XzDecoder() { require_memory(lzma_stream_decoder(&stream, UINT64_MAX, 0) == LZMA_OK); }
  ~XzDecoder() { lzma_end(&stream); }

  Decoded decode(std::string_view in, char* out, std::size_t room) {
    aim(stream, in, out, room);
    const lzma_ret status = lzma_code(&stream, LZMA_RUN);
    require_memory(status != LZMA_MEM_ERROR);
    return {in.size() - stream.avail_in, room - stream.avail_out, status == LZMA_STREAM_END,
            status == LZMA_OK || status == LZMA_STREAM_END ? nullptr : kBadData};
  }
};

struct Bzip2Decoder : MemberDecoder {
  bz_stream stream{};

  Bzip2Decoder() { require_memory(BZ2_bzDecompressInit(&stream, 0, 0) == BZ_OK); }
  ~Bzip2Decoder() { BZ2_bzDecompressEnd(&stream); }

  Decoded decode(std::string_view in, char* out, std::size_t room) {
    aim(stream, in, out, room);
    const int status = BZ2_bzDecompress(&stream);
    require_memory(status != BZ_MEM_ERROR);
    return {in.size() - stream.avail_in, room - stream.avail_out, status == BZ_STREAM_END,
            status < 0 ? kBadData : nullptr};
  }
};

struct Lz4Decoder : MemberDecoder {
  LZ4F_dctx* context = nullptr;

  Lz4Decoder() { require_memory(LZ4F_createDecompressionContext(&context, LZ4F_VERSION) == 0); }
  ~Lz4Decoder() { LZ4F_freeDecompressionContext(context); }

  Decoded decode(std::string_view in, void* out, std::size_t room) const {
    std::size_t taken = in.size();
    const std::size_t status = LZ4F_decompress(context, out, &room, in.data(), &taken, nullptr);
    return {taken, room, status == 0, LZ4F_isError(status) != 0 ? kBadData : nullptr};
  }
};
#endif

template <class Decoder>
class Decompressed final : public ByteSource {
 public:
  explicit Decompressed(std::unique_ptr<ByteSource> packed)
      : ByteSource(packed->name()), packed_(std::move(packed)) {}

 private:
  std::size_t produce(char* into, std::size_t size) override {
    for (;;) {
      if (!decoder_) {
        if (!find_member()) return 0;
        decoder_.emplace();
      }
      const Decoded step = decoder_->decode(packed_->peek(), into, std::min(size, kBlockBytes));
      if (step.error != nullptr) refuse_as_damaged(past_first_member_ ? kBadTail : step.error);
      packed_->skip(step.taken);
      if (step.member_ended) {
        decoder_.reset();
        past_first_member_ = true;
      } else if (step.taken == 0 && step.given == 0) {
        refuse_as_damaged(past_first_member_ ? kBadTail : "it ends too soon");
      }
      if (step.given > 0) return step.given;
    }
  }

  // Zeros at the end are padding. Anything else may be what is left of a member.
  bool find_member() {
    bool padded = false;
    for (std::string_view next; !(next = packed_->peek()).empty(); padded = true) {
      const std::size_t zeros = std::min(next.find_first_not_of('\0'), next.size());
      if (zeros == 0) {
        if (padded && !Decoder::kZerosBetweenMembers) refuse_as_damaged(kBadTail);
        return true;
      }
      packed_->skip(zeros);
    }
    return false;
  }

  static constexpr const char* kBadTail = "its first part is whole, but what follows is not";

  std::unique_ptr<ByteSource> packed_;
  std::optional<Decoder> decoder_;  // none between members
  bool past_first_member_ = false;
};

template <class Decoder>
std::string_view decompress_as(std::string_view format, std::unique_ptr<ByteSource>& source) {
  if constexpr (std::is_void_v<Decoder>) {
    throw InputError(fmt::format("{}: the web page cannot unpack {}. Unpack it first, or use gzip.",
                                 source->name(), format));
  } else {
    source = std::make_unique<Decompressed<Decoder>>(std::move(source));
    return format;
  }
}

}  // namespace

std::string_view decompress(std::unique_ptr<ByteSource>& source) {
  const std::string_view start = source->peek();
  const auto has = [start](std::size_t offset, std::string_view magic) {
    return offset <= start.size() && start.substr(offset, magic.size()) == magic;
  };
  // gzip's magic is short enough to start a binary trace, so its reserved flags are checked too.
  if (has(0, "\x1f\x8b\x08") && start.size() > 3 && (start[3] & 0xe0) == 0) {
    return decompress_as<GzipDecoder>("gzip", source);
  }
  if (has(0, "\xfd\x37zXZ\0"sv)) return decompress_as<XzDecoder>("xz", source);
  // Then comes a block, or the end of an empty member.
  if (has(0, "BZh") && (has(4, "1AY&SY") || has(4, "\x17rE8P\x90"))) {
    return decompress_as<Bzip2Decoder>("bzip2", source);
  }
  // pzstd starts with a frame that is to be skipped.
  if (has(0, "\x28\xb5\x2f\xfd") || (has(1, "\x2a\x4d\x18") && (start[0] & 0xf0) == 0x50)) {
    return decompress_as<ZstdDecoder>("zstd", source);
  }
  if (has(0, "\x04\x22\x4d\x18")) return decompress_as<Lz4Decoder>("lz4", source);
  if (kInBrowser && (has(0, "PK\3\4") || has(257, "ustar")))
    return decompress_as<void>("an archive", source);
  return "";
}

}  // namespace pagewave
