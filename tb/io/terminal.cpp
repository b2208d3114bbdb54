#include "tb/io/terminal.h"

#include <fmt/format.h>
#include <sys/time.h>
#include <termios.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>

namespace pagewave {
namespace {

std::atomic<bool> interrupt_seen{false};

// A fixed array, because a signal handler may neither lock nor allocate.
std::array<std::atomic<const char*>, 16> temporary_files{};

void replace_temporary_file(const char* from, const char* to) {
  for (std::atomic<const char*>& slot : temporary_files) {
    if (const char* expected = from; slot.compare_exchange_strong(expected, to)) return;
  }
}

void set_alarm(suseconds_t microseconds) {
  const itimerval once{{}, {0, microseconds}};
  setitimer(ITIMER_REAL, &once, nullptr);
}

termios cooked_keyboard;
std::atomic<bool> keyboard_is_raw{false};

void put_keyboard_back() {
  if (keyboard_is_raw.exchange(false)) tcsetattr(STDIN_FILENO, TCSANOW, &cooked_keyboard);
}

extern "C" void die_with_keyboard_back(int signal) {
  put_keyboard_back();
  static_cast<void>(std::signal(signal, SIG_DFL));
  static_cast<void>(std::raise(signal));
}

extern "C" void end_at_once(int /*signal*/) {
  put_keyboard_back();
  for (const std::atomic<const char*>& path : temporary_files) {
    if (path != nullptr) unlink(path);
  }
  constexpr std::string_view kMessage = "\npagewave: interrupted\n";
  [[maybe_unused]] const auto written = write(STDERR_FILENO, kMessage.data(), kMessage.size());
  _exit(130);
}

extern "C" void note_interrupt(int signal) {
  if (interrupt_seen.exchange(true)) end_at_once(signal);
  static_cast<void>(std::signal(SIGALRM, end_at_once));
  set_alarm(500'000);
}

}  // namespace

void catch_interrupts() {
  struct sigaction action {};
  action.sa_handler = note_interrupt;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
}

void throw_if_interrupted() {
  if (!interrupt_seen) return;
  set_alarm(0);  // whoever catches this may have a file to finish
  throw Interrupted();
}

RemovedOnInterrupt::RemovedOnInterrupt(const char* path) : path_(path) {
  replace_temporary_file(nullptr, path);
}

RemovedOnInterrupt::~RemovedOnInterrupt() { replace_temporary_file(path_, nullptr); }

RawKeyboard::RawKeyboard() {
  // A job in the background would be stopped for touching the terminal.
  if (tcgetpgrp(STDIN_FILENO) != getpgrp() || tcgetattr(STDIN_FILENO, &cooked_keyboard) != 0)
    return;
  termios raw = cooked_keyboard;
  raw.c_lflag &= ~tcflag_t{ICANON | ECHO | IEXTEN};
  raw.c_cc[VQUIT] = raw.c_cc[VSUSP] = _POSIX_VDISABLE;
  raw.c_cc[VMIN] = 1;
  raw.c_cc[VTIME] = 0;
  for (const int signal : {SIGHUP, SIGQUIT, SIGABRT, SIGSEGV})
    static_cast<void>(std::signal(signal, die_with_keyboard_back));
  keyboard_is_raw = true;
  tcsetattr(STDIN_FILENO, TCSANOW, &raw);
}

RawKeyboard::~RawKeyboard() { put_keyboard_back(); }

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
