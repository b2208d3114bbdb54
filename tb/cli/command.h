// A subcommand: what it accepts, and what it does. Only command_line.cpp knows the parser.
#pragma once

#include "tb/config/options.h"
#include "tb/output/result_json.h"
#include "tb/trace/open_trace.h"

namespace pagewave {

struct Arguments {
  std::vector<std::string> operands;
  Settings settings;
  std::vector<std::string> workloads;  // --workload may be repeated
  std::vector<std::string> order;      // of the options on the command line
  std::string command_line;            // quoted for a shell
  std::string output_folder = {};      // for a command with a folder_operand

  bool has(std::string_view option) const { return settings.count(option) != 0; }
  bool flag(std::string_view option) const;
  std::string value(std::string_view option, std::string_view fallback = "") const;
};

struct Command {
  std::string_view name;
  std::string_view summary;
  std::string_view operands;  // their placeholder; empty if there are none
  std::vector<OptionText> options;
  std::string_view examples;
  void (*run)(const Arguments& arguments);  // null if this build lacks the command
  std::string_view folder_operand = {};     // the placeholder of one that comes before the others
};

Command run_command();
Command sweep_command();
Command cost_command();
Command report_command();
Command script_command();
Command inspect_command();
Command record_command();
Command convert_command();
Command verify_command();
Command wrap_command();
Command export_command();
Command boot_command();
Command quiz_command();
Command policies_command();
Command workloads_command();

// The options of the run table with these names or in these groups; all if there are none.
std::vector<OptionText> table_options(std::initializer_list<std::string_view> wanted = {});
std::vector<OptionText> input_options();
OptionText jobs_option();
OptionText report_option();
std::vector<OptionText> operator+(std::vector<OptionText> left,
                                  const std::vector<OptionText>& right);

// Runs the command, with the settings of any --config under those of the command line.
void run_with_config_file(const Command& command, Arguments arguments);

std::size_t jobs_to_use(const Arguments& arguments);
// The files, --refs and --workloads. There is at least one.
std::vector<TraceInput> trace_inputs(const Arguments& arguments);

struct OutputOption {
  std::string_view name;
  std::string_view extension = {};  // if there is one, no file with another is replaced
};
// Refuses an output that is also an operand, or the same as another output, or a file of another
// kind: `--report a.trace b.trace` is an easy slip.
void protect_inputs(const Arguments& arguments, std::initializer_list<OutputOption> outputs);

// For a command that makes one run.
void refuse_lists(const Arguments& arguments);
void refuse_two_formats(const Arguments& arguments);
// As --json or --csv asks, or else as `for_reading` lays them out.
void print_results(const Arguments& arguments, const std::vector<Json>& results,
                   std::string (*for_reading)(const std::vector<Json>&));

}  // namespace pagewave
