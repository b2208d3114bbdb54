// The standard cells that `cost` maps to.
#pragma once

#include <string>

namespace pagewave {

struct CellLibrary {
  std::string name;
  std::string liberty;  // its text
  std::string buffer;   // ABC buffers the outputs of flip-flops only if told what drives them
};

// Whether --liberty names one of the two libraries at 180 nm that need no file.
bool is_known_library(const std::string& typed);

// `typed` is --liberty. If it is empty: Debian's osu018 where that is installed, else our own.
CellLibrary open_cell_library(const std::string& typed);

}  // namespace pagewave
