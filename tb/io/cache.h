// Products of slow tools, kept between runs: in $PAGEWAVE_CACHE, or else ~/.cache/pagewave.
// The folder can be deleted whenever nothing is running.
#pragma once

#include <filesystem>
#include <functional>
#include <string>

namespace pagewave {

std::filesystem::path cache_root();

// The folder for `key`, which must hold a hash of all that went into it. If it is missing, `fill`
// makes its contents in another folder, which is then renamed. Other processes wait for that.
std::filesystem::path cached_folder(const std::string& key,
                                    const std::function<void(const std::filesystem::path&)>& fill);

}  // namespace pagewave
