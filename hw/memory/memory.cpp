#include "hw/memory/memory.h"

namespace pagewave {

std::uint64_t* Memory::find_or_make(std::uint64_t chunk) {
  return chunks_.try_emplace(chunk, kTableBytes >> word_shift_).first->second.data();
}

}  // namespace pagewave
