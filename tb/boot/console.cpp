#include "tb/boot/console.h"

#include <fmt/format.h>
#include <poll.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <utility>

#include "hw/arch/errors.h"
#include "tb/io/terminal.h"

namespace pagewave {
namespace {

// Short enough that Ctrl-C is seen in time.
constexpr std::chrono::milliseconds kLongestPoll{100};

}  // namespace

Console::Console(const std::string& prompt) : has_prompt_(!prompt.empty()), prompt_(prompt) {
  // A reader that has gone must end the run in good order.
  static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
}

void Console::put(char byte) {
  static_cast<void>(std::fputc(byte, stdout));
  has_unflushed_ = true;
  is_mid_line_ = byte != '\n';
  for (TextWatch* watch : watches_) watch->take(byte);
  if (may_type_) return;
  prompt_.take(byte);
  may_type_ = prompt_.has_seen();
}

void Console::flush() {
  if (std::exchange(has_unflushed_, false) &&
      (std::fflush(stdout) != 0 || std::ferror(stdout) != 0))
    throw InputError(fmt::format("cannot write standard output: {}", std::strerror(errno)));
}

bool Console::input_is_ready(std::chrono::milliseconds longest) const {
  pollfd input{STDIN_FILENO, POLLIN, 0};
  return poll(&input, 1, static_cast<int>(longest.count())) > 0;
}

// At a prompt the guest's time stands still until the line comes, so the cycles are the same on
// every run. A file is always ready, so they are the same then too.
void Console::read_input() {
  flush();
  while (!input_is_ready(has_prompt_ ? kLongestPoll : std::chrono::milliseconds{})) {
    if (!has_prompt_) return;
    throw_if_interrupted();
  }
  std::array<char, 4096> block{};
  const ssize_t count = read(STDIN_FILENO, block.data(), block.size());
  if (count < 0 && (errno == EINTR || errno == EAGAIN)) return;
  input_.assign(block.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
  typed_ = 0;
  if (input_.empty() && has_prompt_ && last_typed_ != '\n') input_ = "\n";
  input_has_ended_ = input_.empty();
}

std::optional<char> Console::take() {
  if (typed_ == input_.size() && !input_has_ended_) read_input();
  if (typed_ == input_.size()) return std::nullopt;
  last_typed_ = input_[typed_++];
  if (last_typed_ == '\n') {
    may_type_ = false;
    prompt_.start_again();
  }
  return last_typed_;
}

void Console::linger(std::chrono::milliseconds longest) {
  if (has_prompt_ || input_has_ended_ || typed_ < input_.size()) return;
  flush();
  input_is_ready(std::min(longest, kLongestPoll));
}

}  // namespace pagewave
