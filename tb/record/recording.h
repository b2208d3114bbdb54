// Turns Valgrind's log into a trace file, for `pagewave record`. The references are lackey's lines
// or tool.c's packets. An exec replaces the address space, so the trace starts again there.
#pragma once

#include <memory>
#include <string>

#include "tb/record/recorded_file.h"

namespace pagewave {

class Recording {
 public:
  struct Wanted {
    bool no_fetch;
    std::uint64_t skip;
    std::uint64_t limit;
  };

  Recording(std::string program, std::filesystem::path trace, Wanted wanted);

  // The next piece of the log, which may end within a line.
  void add(std::string_view text);
  void commit();

  std::uint64_t kept() const { return now_.kept; }
  bool is_full() const { return now_.kept == wanted_.limit; }
  // Whether the program has done so little that it may only be there to exec another.
  bool may_be_wrapper() const;

  const std::string& program() const { return now_.name; }
  const std::string& first_child() const { return now_.first_child; }
  bool valgrind_crashed() const { return now_.crashed; }
  // Whether Valgrind saw the program to its end, be that an exit or a signal.
  bool valgrind_finished() const { return now_.finished; }
  // What Valgrind said of the first instruction that it could not decode, if the trace reaches one.
  const std::string& unknown_instruction() const { return now_.unknown_instruction; }
  // Valgrind's first few warnings, each once.
  const std::string& warnings() const { return now_.warnings; }
  // Valgrind's last words.
  const std::string& messages() const { return now_.messages; }

 private:
  struct ProgramSoFar {
    std::string name;
    std::string first_child;
    std::string messages;
    std::string unknown_instruction;
    std::string warnings;
    std::vector<ValgrindRecord> unwritten;
    std::uint64_t references = 0;
    std::uint64_t skipped = 0;
    std::uint64_t kept = 0;
    bool crashed = false;
    bool finished = false;
  };

  // Each returns the bytes that it used, which is none if its packet or line is not all there.
  std::size_t add_packet(std::string_view rest);
  std::size_t add_line(std::string_view rest);
  void add_reference(ValgrindRecord record);
  void add_message(std::string_view line);
  void note_trouble(std::string_view line);
  void start_again(std::string_view program);
  void flush();

  std::filesystem::path trace_;
  Wanted wanted_;
  std::unique_ptr<RecordedFile> output_;
  std::string unread_;
  ProgramSoFar now_;
};

}  // namespace pagewave
