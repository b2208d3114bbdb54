// pagewave's own standard cells, so that `cost` needs no library to be installed.
#pragma once

#include <string>
#include <string_view>

namespace pagewave {

inline constexpr std::string_view kPlainCells = "plain180";

std::string plain_cells_liberty();

}  // namespace pagewave
