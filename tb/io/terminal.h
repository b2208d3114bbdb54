// Ctrl-C, and the progress line.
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

// After this, the first SIGINT or SIGTERM makes throw_if_interrupted throw. A second one kills.
void catch_interrupts();
void throw_if_interrupted();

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
