// Which of the Verilog files bear on a design, so that an edit elsewhere leaves it in the cache.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace pagewave {

// `files` has the name and text of each. `listing` is what Yosys's `ls` says of the design's
// modules. Of the module `black_box`, only the parameters and ports count.
std::string hash_of_used_files(const std::map<std::string, std::string>& files,
                               std::string_view listing, std::string_view black_box);

// Whether the listing has one of the modules. A package counts as listed, since any may use it.
bool lists_any(std::string_view listing, const std::vector<std::string>& modules);

}  // namespace pagewave
