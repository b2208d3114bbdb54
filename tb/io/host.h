// All that differs between Linux, other POSIX systems and a browser. Each function has a portable
// fallback.
#pragma once

#include <cstdio>
#include <filesystem>
#include <optional>

namespace pagewave {

// As WebAssembly there is one process, with one thread and no other program to start.
#ifdef __EMSCRIPTEN__
inline constexpr bool kInBrowser = true;
#else
inline constexpr bool kInBrowser = false;
#endif

// The cores that this process may use, which under a batch system may be fewer than exist.
std::size_t usable_cores();

// The file of the running program, if the system tells.
std::optional<std::filesystem::path> own_program();

// Has this process killed when its parent is. Only Linux can; elsewhere a parent that is killed
// outright leaves its children to finish their jobs.
void die_with_parent();

// Keeps a descriptor from the programs that this process starts.
void close_on_exec(int descriptor);

// std::fopen, for a file that those programs must not inherit.
std::FILE* open_privately(const std::filesystem::path& path, const char* mode);

}  // namespace pagewave
