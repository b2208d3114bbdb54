// Other programs. They are started from a list of words, never through a shell.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace pagewave {

// A forked copy of this process that runs one function, and whose pipe the parent reads.
class Child {
 public:
  // `work` gets the writing end of the pipe and returns the exit status.
  explicit Child(const std::function<int(int pipe)>& work);
  // With kKept the parent holds the writing end too, under the same number. So a child that has
  // closed its own can open it again through /proc.
  enum class WritingEnd { kClosed, kKept };
  Child(const std::function<int(int pipe)>& work, WritingEnd writing_end);
  // Stops the child if it still runs.
  ~Child();
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;

  int pipe() const { return pipe_; }
  // Appends what has arrived, after a short wait for some. Returns false once all is read, and the
  // child has ended or closed the pipe.
  bool read_some(std::string& text) const;
  // The exit status, or 128 plus the signal that killed it.
  int wait();
  // After wait(): the signal that killed it, or 0 if it exited.
  int fatal_signal() const { return fatal_signal_; }

 private:
  pid_t pid_ = -1;
  int pipe_ = -1;
  int writing_end_ = -1;
  int fatal_signal_ = 0;
};

// Replaces this process, for use inside a Child. Returns only on failure, with status 127.
int exec_program(const std::vector<std::string>& words);

void write_all(int descriptor, std::string_view text);

struct ProgramResult {
  int status;
  std::string output;  // standard output and standard error together
};

ProgramResult run_program(const std::vector<std::string>& words,
                          const std::filesystem::path& folder = ".");

// What a program prints when asked, say, for its version. Failure or silence is an InputError.
std::string answer_of(const std::vector<std::string>& words);

std::optional<std::filesystem::path> find_program(std::string_view name);

// Throws an InputError that says what to install if the program is not on the PATH.
void require_program(std::string_view name, std::string_view needed_for, std::string_view package);

// The words as one line that a shell reads back unchanged.
std::string shell_words(const std::vector<std::string>& words);

}  // namespace pagewave
