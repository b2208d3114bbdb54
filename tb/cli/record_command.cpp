#include <fmt/core.h>
#include <unistd.h>

#include "hw/arch/errors.h"
#include "tb/cli/command.h"
#include "tb/config/quantities.h"
#include "tb/io/packed_output.h"
#include "tb/io/subprocess.h"
#include "tb/io/terminal.h"
#include "tb/io/text_stream.h"

namespace pagewave {
namespace {

// Keeps the wanted records of lackey's log, and Valgrind's own last words for an error message.
class LogFilter {
 public:
  explicit LogFilter(const Arguments& arguments)
      : no_fetch_(arguments.flag("no-fetch")),
        to_skip_(read_count("skip", arguments.value("skip", "0"), {0, bit(62)})),
        limit_(arguments.has("limit") ? read_count("limit", arguments.value("limit"), {1, bit(62)})
                                      : bit(62)) {}

  // Takes the whole lines from the front of `log`.
  std::string take(std::string& log) {
    const std::size_t whole = log.rfind('\n') + 1;
    std::string kept;
    for (std::string_view lines(log.data(), whole); !lines.empty() && !is_full();) {
      const std::string_view line = take_line(lines);
      const bool is_fetch = line.rfind("I ", 0) == 0;
      if (!is_fetch && line.rfind(' ', 0) != 0) {
        if (messages_.size() < 2000) messages_.append(line).append("\n");
      } else if (!(is_fetch && no_fetch_) && seen_++ >= to_skip_) {
        kept.append(line).append("\n");
      }
    }
    log.erase(0, whole);
    return kept;
  }

  std::uint64_t kept() const { return seen_ > to_skip_ ? seen_ - to_skip_ : 0; }
  bool is_full() const { return kept() == limit_; }
  const std::string& messages() const { return messages_; }

 private:
  bool no_fetch_;
  std::uint64_t to_skip_;
  std::uint64_t limit_;
  std::uint64_t seen_ = 0;
  std::string messages_;
};

void record(const Arguments& arguments) {
  if (!arguments.has("output") || arguments.operands.empty()) {
    throw InputError("write: pagewave record -o FILE -- PROGRAM ARGUMENTS");
  }
  require_program("valgrind", "record", "valgrind");
  protect_inputs(arguments, {{"output"}});
  LogFilter filter(arguments);
  PackedOutput output("-o", arguments.value("output"));

  // The program keeps its own input and output. Only the log comes down the pipe.
  Child valgrind([&](int pipe) {
    std::vector<std::string> words = {"valgrind",
                                      "--quiet",
                                      "--tool=lackey",
                                      "--trace-mem=yes",
                                      "--basic-counts=no",
                                      "--child-silent-after-fork=yes",
                                      "--vgdb=no",
                                      fmt::format("--log-fd={}", dup(pipe)),
                                      "--"};
    words.insert(words.end(), arguments.operands.begin(), arguments.operands.end());
    return exec_program(words);
  });
  std::string ending = "it was stopped at --limit";
  try {
    std::string log;
    while (!filter.is_full() && valgrind.read_some(log)) output.write(filter.take(log));
    if (!filter.is_full()) ending = fmt::format("it exited with status {}", valgrind.wait());
  } catch (const Interrupted&) {
    ending = "it was interrupted";  // the usual way to end a program that runs for ever
  }
  if (filter.kept() == 0) {
    throw InputError(
        fmt::format("{}: nothing was recorded; {}. Check the program's name, and any --skip.\n{}",
                    arguments.operands.front(), ending, filter.messages()));
  }
  output.commit();
  fmt::print(stderr, "Recorded {} references in {}; {}.\n", with_commas(filter.kept()),
             arguments.value("output"), ending);
}

}  // namespace

Command record_command() {
  return {"record",
          "Record a compressed trace of a program, through Valgrind",
          "PROGRAM",
          table_options({"no-fetch"}) +
              std::vector<OptionText>{
                  {"output", "FILE", "", "gzip, unless it ends in .xz, .bz2 or .zst"},
                  {"skip", "N", "0", "leave out the first N references"},
                  {"limit", "N", "", "stop the program after N references"}},
          "  pagewave record -o sort.trace.gz -- sort words.txt\n",
          record};
}

}  // namespace pagewave
