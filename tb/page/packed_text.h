// Long text, made small enough to go into a page: gzip, and then base64.
#pragma once

#include <memory>
#include <string>
#include <string_view>

struct z_stream_s;

namespace pagewave {

class PackedText {
 public:
  PackedText();

  void write(std::string_view text);
  // Nothing can be written after this.
  std::string finish();

 private:
  void pack(int flush);

  std::unique_ptr<z_stream_s, void (*)(z_stream_s*)> stream_;
  std::string waiting_;
  std::string packed_;
};

}  // namespace pagewave
