#include "tb/io/byte_source.h"

#include <fmt/format.h>

#include "hw/arch/errors.h"

namespace pagewave {

std::string_view ByteSource::peek() {
  if (unread_.empty()) {
    block_.resize(kBlockBytes);
    unread_ = {block_.data(), read(block_.data(), block_.size())};
  }
  return unread_;
}

std::size_t ByteSource::read(char* into, std::size_t size) {
  std::size_t done = unread_.copy(into, size);
  skip(done);
  while (done < size && !ended_) {
    const std::size_t count = produce(into + done, size - done);
    done += count;
    ended_ = count == 0;
  }
  return done;
}

void ByteSource::refuse_as_damaged(std::string_view reason) const {
  throw InputError(
      fmt::format("{}: it is damaged or cut short ({}). Fetch or pack it again.", name_, reason));
}

}  // namespace pagewave
