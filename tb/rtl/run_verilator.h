// One run of Verilator on files in a folder.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace pagewave {

// Returns what it has said. It is an InputError, about `what`, if the files do not compile.
std::string run_verilator(std::vector<std::string> words, const std::filesystem::path& folder,
                          std::string_view what);

[[noreturn]] void refuse_to_compile(std::string_view what, std::string_view tool,
                                    std::string_view output);

}  // namespace pagewave
