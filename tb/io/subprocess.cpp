#include "tb/io/subprocess.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <system_error>

#include "hw/arch/errors.h"
#include "sw/text/text.h"
#include "tb/io/host.h"
#include "tb/io/terminal.h"

namespace pagewave {

Child::Child(const std::function<int(int pipe)>& work) : Child(work, WritingEnd::kClosed) {}

Child::Child(const std::function<int(int pipe)>& work, WritingEnd writing_end) {
  std::array<int, 2> ends{};
  static_cast<void>(std::fflush(nullptr));  // or the child would print it again
  if (::pipe(ends.data()) != 0 || (pid_ = fork()) < 0) {
    throw std::system_error(errno, std::generic_category(), "cannot start a process");
  }
  for (const int end : ends) close_on_exec(end);
  if (pid_ == 0) {
    die_with_parent();
    close(ends[0]);
    // The child must never unwind into its copy of the parent's stack.
    try {
      _exit(work(ends[1]));
    } catch (...) {
      _exit(1);
    }
  }
  if (writing_end == WritingEnd::kKept) {
    writing_end_ = ends[1];
  } else {
    close(ends[1]);
  }
  pipe_ = ends[0];
}

Child::~Child() {
  if (pid_ > 0) {
    kill(pid_, SIGKILL);
    wait();
  }
  close(pipe_);
  if (writing_end_ >= 0) close(writing_end_);
}

bool Child::read_some(std::string& text) const {
  pollfd watched{pipe_, POLLIN, 0};
  if (poll(&watched, 1, 100) <= 0) {
    throw_if_interrupted();
    // What the child left running in the background may hold the pipe open for ever.
    siginfo_t ended{};
    waitid(P_PID, static_cast<id_t>(pid_), &ended, WEXITED | WNOHANG | WNOWAIT);
    return ended.si_pid == 0 || poll(&watched, 1, 0) != 0;
  }
  std::array<char, 65536> block{};
  const ssize_t count = read(pipe_, block.data(), block.size());
  const bool was_interrupted = count < 0 && errno == EINTR;
  throw_if_interrupted();
  if (count > 0) text.append(block.data(), static_cast<std::size_t>(count));
  return count > 0 || was_interrupted;
}

int Child::wait() {
  int status = 0;
  while (waitpid(pid_, &status, 0) < 0 && errno == EINTR) continue;
  pid_ = -1;
  fatal_signal_ = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

int exec_program(const std::vector<std::string>& words) {
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (const std::string& word : words) arguments.push_back(const_cast<char*>(word.c_str()));
  arguments.push_back(nullptr);
  execvp(arguments.front(), arguments.data());
  fmt::print(stderr, "cannot run {}: {}\n", words.front(), std::strerror(errno));
  return 127;
}

void write_all(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t count = write(descriptor, text.data(), text.size());
    if (count < 0 && errno != EINTR) throw std::system_error(errno, std::generic_category());
    if (count > 0) text.remove_prefix(static_cast<std::size_t>(count));
  }
}

ProgramResult run_program(const std::vector<std::string>& words,
                          const std::filesystem::path& folder) {
  Child child([&](int pipe) {
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    dup2(pipe, STDOUT_FILENO);
    dup2(pipe, STDERR_FILENO);
    return chdir(folder.c_str()) == 0 ? exec_program(words) : 127;
  });
  std::string output;
  while (child.read_some(output)) continue;
  return {child.wait(), std::move(output)};
}

std::string answer_of(const std::vector<std::string>& words) {
  const ProgramResult result = run_program(words);
  if (result.status == 0 && !trim(result.output).empty()) return result.output;
  throw InputError(fmt::format("'{}' gave status {} and said {}. Install {} again.",
                               shell_words(words), result.status, quote(trim(result.output)),
                               words.front()));
}

std::optional<std::filesystem::path> find_program(std::string_view name) {
  const char* path = std::getenv("PATH");
  for (const std::string_view folder : split(path != nullptr ? path : "", ':')) {
    const std::filesystem::path file = std::filesystem::path(folder) / name;
    std::error_code ignored;
    if (access(file.c_str(), X_OK) == 0 && std::filesystem::is_regular_file(file, ignored))
      return file;
  }
  return std::nullopt;
}

void require_program(std::string_view name, std::string_view needed_for, std::string_view package) {
  if (find_program(name)) return;
  throw InputError(
      fmt::format("{} needs {}, which is not on the PATH. On Debian: sudo apt-get "
                  "install {}",
                  needed_for, name, package));
}

std::string shell_words(const std::vector<std::string>& words) {
  constexpr std::string_view kPlain =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=:,./@%";
  std::string line;
  for (const std::string& word : words) {
    if (!line.empty()) line += ' ';
    if (!word.empty() && word.find_first_not_of(kPlain) == std::string::npos) {
      line += word;
      continue;
    }
    line += '\'';
    for (const char letter : word) line += letter == '\'' ? "'\\''" : std::string(1, letter);
    line += '\'';
  }
  return line;
}

}  // namespace pagewave
