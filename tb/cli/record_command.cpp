#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <chrono>
#include <cstring>

#include "hw/arch/errors.h"
#include "tb/cli/command.h"
#include "tb/config/quantities.h"
#include "tb/io/cache.h"
#include "tb/io/embedded.h"
#include "tb/io/files.h"
#include "tb/io/hash.h"
#include "tb/io/subprocess.h"
#include "tb/io/terminal.h"
#include "tb/record/own_tool.h"
#include "tb/record/recording.h"

namespace pagewave {
namespace {

std::filesystem::path launcher_file() {
  const std::string valgrind = absolute(find_program("valgrind").value_or("valgrind"));
  const std::string script = fmt::format("#!/bin/sh\nvalgrind={}\n{}", shell_words({valgrind}),
                                         embedded_files().at("tb/record/launcher.sh"));
  const auto write = [&](const std::filesystem::path& folder) {
    write_file("the cache", folder / "launcher", script);
    permissions(folder / "launcher", std::filesystem::perms::owner_exec,
                std::filesystem::perm_options::add);
  };
  return cached_folder("record-" + Hash().add(script).hex(), write) / "launcher";
}

// Valgrind's --tool.
std::string recording_tool(const Arguments& arguments) {
  std::string wanted = arguments.value("recorder", "auto");
  if (wanted == "lackey") return wanted;
  if (wanted != "auto" && wanted != "own")
    refuse_value("recorder", wanted, offer(wanted, {"auto", "own", "lackey"}));
  try {
    return own_valgrind_tool();
  } catch (const InputError& missing) {
    const std::string problem =
        fmt::format("pagewave's own recorder cannot be built: {}", missing.what());
    if (wanted == "own") throw InputError(problem);
    fmt::print(stderr, "{}\nUsing lackey, which is far slower.\n", problem);
    return "lackey";
  }
}

// The program keeps its own input and output. Only the log comes down the pipe.
int exec_valgrind(const std::vector<std::string>& program, const std::string& launcher,
                  const std::string& tool, int pipe) {
  int log = fcntl(pipe, F_DUPFD, 100);         // above the descriptors that scripts use
  if (log < 0) log = fcntl(pipe, F_DUPFD, 3);  // `ulimit -n` is low
  setenv("VALGRIND_LAUNCHER", launcher.c_str(), 1);
  // These come after VALGRIND_OPTS and .valgrindrc, and so overrule them.
  std::vector<std::string> words = {
      "valgrind",
      fmt::format("--log-fd={}", log),  // first, for launcher.sh to replace
      "--tool=" + tool,
      // A tool sees the code after the optimiser, which drops loads whose values do not matter.
      "--vex-iropt-level=0",
      "--px-default=allregs-at-each-insn",
      "--px-file-backed=allregs-at-each-insn",
      // Chasing joins the two sides of a branch, and then both seem to run.
      "--vex-guest-chase=no",
      "--trace-children=yes",
      // These match no program. They carry facts across an exec to launcher.sh.
      fmt::format("--trace-children-skip=pagewave-pid-{}", getpid()),
      fmt::format("--trace-children-skip-by-arg=pagewave-log-/proc/{}/fd/{}", getppid(), pipe),
      "--child-silent-after-fork=yes",
      "--sigill-diagnostics=yes",
      "--trace-syscalls=no",
      "--vgdb=no",
  };
  // Lackey marks the program's end only with its counts.
  if (tool == "lackey") words.insert(words.end(), {"--trace-mem=yes", "--basic-counts=yes"});
  words.emplace_back("--");
  words.insert(words.end(), program.begin(), program.end());
  return exec_program(words);
}

struct LogEnding {
  std::string how;
  bool is_failure = false;
};

LogEnding await_end(Child& valgrind) {
  const int status = valgrind.wait();
  const int signal = valgrind.fatal_signal();
  if (signal == 0) return {fmt::format("it exited with status {}", status), status != 0};
  return {fmt::format("it was killed by signal {} ({})", signal, strsignal(signal)), true};
}

// At --limit, what may be a wrapper runs on until it falls idle.
LogEnding follow(Child& valgrind, Recording& log) {
  using Clock = std::chrono::steady_clock;
  try {
    Clock::time_point last_heard = Clock::now();
    for (std::string text; valgrind.read_some(text); text.clear()) {
      if (!text.empty()) last_heard = Clock::now();
      log.add(text);
      const bool is_idle = Clock::now() - last_heard > std::chrono::seconds(2);
      if (log.is_full() && (is_idle || !log.may_be_wrapper())) return {"it was stopped at --limit"};
    }
    LogEnding ending = await_end(valgrind);
    if (log.is_full()) ending.how.insert(0, "the trace ends at --limit, and ");
    return ending;
  } catch (const Interrupted&) {
    return {"it was interrupted"};  // the usual way to end a program that runs for ever
  }
}

constexpr std::string_view kUnknownInstructionMend =
    "Compile it and its libraries without -march=native or AVX-512, or try a newer Valgrind.";

void refuse_false_trace(const Recording& log, const LogEnding& ending) {
  // A handler of SIGILL may only report the crash, so the program must go on to succeed.
  if (!log.unknown_instruction().empty() && ending.is_failure) {
    throw InputError(fmt::format(
        "{} has an instruction that Valgrind does not know, so no trace was written. {} Valgrind "
        "says:\n{}",
        log.program(), kUnknownInstructionMend, log.unknown_instruction()));
  }
  if (log.is_full()) return;
  if (log.valgrind_crashed()) {
    throw InputError(fmt::format(
        "Valgrind itself crashed while it ran {}, so no trace was written. Try a newer Valgrind. "
        "It says:\n{}",
        log.program(), log.messages()));
  }
  if (log.kept() == 0) {
    throw InputError(
        fmt::format("{}: nothing was recorded; {}. Check the program's name, any --skip, and any "
                    "VALGRIND_OPTS or .valgrindrc.\n{}",
                    log.program(), ending.how, log.messages()));
  }
  if (ending.is_failure && !log.valgrind_finished()) {
    throw InputError(
        fmt::format("Valgrind stopped before the end of {}, so no trace was written; {}. To keep "
                    "the start of a run, use --limit or Ctrl-C.\n{}",
                    log.program(), ending.how, log.messages()));
  }
}

// Where the trace may differ from a run without Valgrind.
void print_caveats(const Recording& log, const std::string& tool) {
  if (tool == "lackey") {
    fmt::print(stderr,
               "The trace leaves out the memory that system calls read and write, such as the "
               "buffer of a read(), because lackey cannot see it. --recorder own can.\n");
  }
  if (!log.unknown_instruction().empty()) {
    fmt::print(stderr,
               "It handled the SIGILL from an instruction that Valgrind does not know, so the "
               "trace shows what it does on a CPU without that instruction. {}\n",
               kUnknownInstructionMend);
  }
  if (!log.warnings().empty()) fmt::print(stderr, "Valgrind warned:\n{}", log.warnings());
  if (!log.first_child().empty()) {
    fmt::print(stderr,
               "The programs that it started, such as {}, are not in the trace. To record one, "
               "name it directly, or start it with 'exec' in the script.\n",
               log.first_child());
  }
}

void record(const Arguments& arguments) {
  if (!arguments.has("output") || arguments.operands.empty()) {
    throw InputError("write: pagewave record -o FILE -- PROGRAM ARGUMENTS");
  }
  require_program("valgrind", "record", "valgrind");
  protect_inputs(arguments, {{"output"}});
  Recording log(
      arguments.operands.front(), arguments.value("output"),
      {arguments.flag("no-fetch"), read_count("skip", arguments.value("skip", "0"), {0, bit(62)}),
       arguments.has("limit") ? read_count("limit", arguments.value("limit"), {1, bit(62)})
                              : bit(62)});
  const std::string launcher = launcher_file();
  const std::string tool = recording_tool(arguments);
  Child valgrind([&](int pipe) { return exec_valgrind(arguments.operands, launcher, tool, pipe); },
                 Child::WritingEnd::kKept);
  const LogEnding ending = follow(valgrind, log);
  refuse_false_trace(log, ending);
  log.commit();
  fmt::print(stderr, "Recorded {} references in {}, from {}; {}.\n", with_commas(log.kept()),
             arguments.value("output"), log.program(), ending.how);
  print_caveats(log, tool);
}

}  // namespace

Command record_command() {
  return {"record",
          "Record a compressed trace of a program, through Valgrind",
          "PROGRAM",
          table_options({"no-fetch"}) +
              std::vector<OptionText>{
                  {"output", "FILE", "",
                   ".pwt is by far the quickest; else text, as .gz, .xz, .bz2 or .zst"},
                  {"recorder", "auto|own|lackey", "auto",
                   "own is built on first use; lackey is slow, and misses system calls"},
                  {"skip", "N", "0", "leave out the first N references"},
                  {"limit", "N", "", "keep N references, and then stop the program"}},
          "  pagewave record -o sort.pwt -- sort words.txt\n",
          record};
}

}  // namespace pagewave
