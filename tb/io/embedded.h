#pragma once

#include <map>
#include <string_view>

namespace pagewave {

// Files of the source tree that are built into the binary, by their path in the tree.
const std::map<std::string_view, std::string_view>& embedded_files();

}  // namespace pagewave
