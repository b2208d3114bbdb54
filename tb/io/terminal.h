// Ctrl-C, typing straight to a guest, and the progress line.
#pragma once

#include <chrono>
#include <exception>
#include <string_view>

namespace pagewave {

// Unwinds the stack, so that temporary files go and child processes are stopped.
class Interrupted : public std::exception {
 public:
  const char* what() const noexcept override { return "interrupted"; }
};

// After this, the first SIGINT or SIGTERM makes throw_if_interrupted throw. If nothing has asked
// within half a second, as in a policy that loops for ever, the process ends where it is.
void catch_interrupts();
void throw_if_interrupted();

// Names a temporary file that such an ending must remove. `path` must outlive this.
class RemovedOnInterrupt {
 public:
  explicit RemovedOnInterrupt(const char* path);
  ~RemovedOnInterrupt();
  RemovedOnInterrupt(const RemovedOnInterrupt&) = delete;
  RemovedOnInterrupt& operator=(const RemovedOnInterrupt&) = delete;

 private:
  const char* path_;
};

// While it lives, a terminal on standard input hands over each key at once, and does not echo.
// Only Ctrl-C keeps its meaning. However a signal ends the process, the terminal is put back.
class RawKeyboard {
 public:
  RawKeyboard();
  ~RawKeyboard();
  RawKeyboard(const RawKeyboard&) = delete;
  RawKeyboard& operator=(const RawKeyboard&) = delete;
};

// One line on standard error that rewrites itself. It shows only on a terminal, and only once
// the work has lasted long enough to need it.
class ProgressLine {
 public:
  explicit ProgressLine(bool wanted = true);
  ~ProgressLine() { clear(); }
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;

  bool is_due() const { return enabled_ && std::chrono::steady_clock::now() >= next_; }
  void show(std::string_view text);
  void clear();

 private:
  bool enabled_;
  bool showing_ = false;
  std::chrono::steady_clock::time_point next_;
};

}  // namespace pagewave
