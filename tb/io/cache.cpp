#include "tb/io/cache.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <cstring>

#include "hw/arch/errors.h"
#include "tb/io/terminal.h"

namespace pagewave {
namespace {

namespace fs = std::filesystem;

// The kernel releases it however the process ends, so a kill leaves no stale lock.
class FileLock {
 public:
  explicit FileLock(const fs::path& path)
      : descriptor_(open(path.c_str(), O_CREAT | O_RDWR | O_CLOEXEC, 0666)) {
    if (descriptor_ < 0) {
      throw InputError(
          fmt::format("cannot write to the cache {}: {}. Set PAGEWAVE_CACHE to a "
                      "folder of yours.",
                      cache_root().string(), std::strerror(errno)));
    }
    while (flock(descriptor_, LOCK_EX) != 0 && errno == EINTR) throw_if_interrupted();
  }
  ~FileLock() { close(descriptor_); }
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;

 private:
  int descriptor_;
};

}  // namespace

fs::path cache_root() {
  using Place = std::pair<const char*, const char*>;
  for (const auto& [variable, below] :
       {Place{"PAGEWAVE_CACHE", ""}, Place{"XDG_CACHE_HOME", "pagewave"},
        Place{"HOME", ".cache/pagewave"}}) {
    const char* value = std::getenv(variable);
    if (value != nullptr && *value != '\0') return fs::absolute(value) / below;
  }
  throw InputError(
      "there is no HOME to keep the cache in. Set PAGEWAVE_CACHE to a folder of yours.");
}

fs::path cached_folder(const std::string& key, const std::function<void(const fs::path&)>& fill) {
  fs::path folder = cache_root() / key;
  std::error_code ignored;
  if (fs::exists(folder, ignored)) return folder;
  fs::create_directories(cache_root(), ignored);
  const FileLock lock(cache_root() / (key + ".lock"));
  if (fs::exists(folder)) return folder;

  // A killed build's compiler may still be writing to its folder, so each process has its own.
  const fs::path partial = cache_root() / fmt::format("{}.partial-{}", key, getpid());
  fs::remove_all(partial);
  fs::create_directory(partial);
  try {
    fill(partial);
    fs::rename(partial, folder);
  } catch (...) {
    fs::remove_all(partial, ignored);
    throw;
  }
  return folder;
}

}  // namespace pagewave
