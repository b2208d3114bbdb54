#include "tb/io/terminal.h"

#include <fmt/core.h>
#include <unistd.h>

#include <atomic>
#include <csignal>

namespace pagewave {
namespace {

std::atomic<bool> interrupt_seen{false};

extern "C" void note_interrupt(int /*signal*/) { interrupt_seen = true; }

}  // namespace

void catch_interrupts() {
  struct sigaction action {};
  action.sa_handler = note_interrupt;
  action.sa_flags = static_cast<int>(SA_RESETHAND);
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
}

void throw_if_interrupted() {
  if (interrupt_seen) throw Interrupted();
}

ProgressLine::ProgressLine(bool wanted)
    : enabled_(wanted && isatty(STDERR_FILENO) != 0),
      next_(std::chrono::steady_clock::now() + std::chrono::seconds(1)) {}

void ProgressLine::show(std::string_view text) {
  if (!is_due()) return;
  fmt::print(stderr, "\r\033[K{}", text);
  showing_ = true;
  next_ = std::chrono::steady_clock::now() + std::chrono::milliseconds(200);
}

void ProgressLine::clear() {
  if (showing_) static_cast<void>(std::fputs("\r\033[K", stderr));
  showing_ = false;
}

}  // namespace pagewave
