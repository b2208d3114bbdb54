#include "tb/cli/command_line.h"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <cstring>

#include "hw/arch/errors.h"
#include "tb/cli/catalogue_command.h"
#include "tb/cli/command.h"
#include "tb/cli/help_topics.h"
#include "tb/io/host.h"
#include "tb/io/subprocess.h"
#include "tb/io/terminal.h"

namespace pagewave {
namespace {

enum ExitStatus { kDone = 0, kCheckFailed = 1, kBadInput = 2, kInterrupted = 130 };

std::vector<Command> all_commands() {
  if constexpr (kInBrowser) {
    return {run_command(), sweep_command(), quiz_command(), catalogue_command()};
  } else {
    return {run_command(),    sweep_command(),    cost_command(),     report_command(),
            script_command(), inspect_command(),  record_command(),   convert_command(),
            verify_command(), wrap_command(),     export_command(),   boot_command(),
            quiz_command(),   policies_command(), workloads_command()};
  }
}

CLI::Option* declare_option(CLI::App& app, const OptionText& text, Arguments& arguments) {
  const std::string name(text.name);
  const std::string flags = (name == "output" ? "-o,--" : "--") + name;
  std::string help(text.help);
  if (text.placeholder.empty()) {
    // As text, so that a sweep can take --flag=0,1.
    return app.add_flag(flags)->description(help)->each(
        [&arguments, name](const std::string& value) { arguments.settings[name] = value; });
  }
  if (!text.fallback.empty()) help += fmt::format(" [{}]", text.fallback);
  if (name == "workload") {
    return app.add_option(flags, arguments.workloads, help)->allow_extra_args(false);
  }
  return app
      .add_option_function<std::string>(
          flags, [&arguments, name](const std::string& value) { arguments.settings[name] = value; },
          help)
      // A later option overrides an earlier one, but a second input would be lost.
      ->multi_option_policy(name == "refs" ? CLI::MultiOptionPolicy::Throw
                                           : CLI::MultiOptionPolicy::TakeLast);
}

CLI::App* declare_command(CLI::App& app, const Command& command, Arguments& arguments) {
  CLI::App* sub = app.add_subcommand(std::string(command.name), std::string(command.summary));
  if (!command.folder_operand.empty())
    sub->add_option(std::string(command.folder_operand), arguments.output_folder)->type_name("");
  if (!command.operands.empty()) {
    sub->add_option(std::string(command.operands), arguments.operands)->type_name("");
  }
  for (const OptionText& text : command.options) {
    declare_option(*sub, text, arguments)
        ->type_name(text.placeholder)
        ->group(std::string(text.group));
  }
  return sub;
}

// From "--help TOPIC" or "--help=TOPIC".
std::string help_topic(const std::vector<std::string>& words) {
  for (auto word = words.begin(); word != words.end(); ++word) {
    if (word->rfind("--help=", 0) == 0) return word->substr(word->find('=') + 1);
    const bool has_value = word + 1 != words.end() && word[1].rfind('-', 0) != 0;
    if ((*word == "--help" || *word == "-h") && has_value) return word[1];
  }
  return {};
}

void print_help(Command command, std::string_view topic) {
  HelpPage page = help_page(command, topic);
  command.options = std::move(page.options);
  CLI::App app("", "pagewave");
  Arguments unused;
  CLI::App* sub = declare_command(app, command, unused);
  sub->get_help_ptr()->group("Options");
  // Newer versions of CLI11 double the blank lines, and would wrap a footer's examples.
  std::string text(trim(sub->help("pagewave")));
  for (std::size_t at = 0; (at = text.find("\n\n\n", at)) != std::string::npos;) text.erase(at, 1);
  fmt::print("{}\n\n{}", text, page.footer);
}

// CLI11 only lists the words that it did not expect. This adds what was probably meant.
std::string explain_usage_error(const CLI::App& app, const CLI::ParseError& error,
                                const std::vector<Command>& commands) {
  const std::vector<std::string> strays = app.remaining(true);
  std::vector<std::string_view> names;
  for (const Command& command : commands) {
    names.push_back(command.name);
    if (!app.got_subcommand(std::string(command.name))) continue;
    std::string problem = error.what();
    if (!strays.empty() && strays.front().rfind("--", 0) == 0) {
      std::vector<std::string_view> options;
      for (const OptionText& text : command.options) options.push_back(text.name);
      const auto meant = likely_meant(split(strays.front(), '=').front().substr(2), options);
      problem = fmt::format("{} has no option {}{}", command.name, quote(strays.front()),
                            meant ? fmt::format("; did you mean --{}?", *meant) : ".");
    }
    return fmt::format("{}\nSee 'pagewave {} --help'.", problem, command.name);
  }
  const std::string typed = strays.empty() ? "" : strays.front();
  return fmt::format("start with a command. {}\nSee 'pagewave --help'.", offer(typed, names));
}

int parse_and_run(int argc, const char* const* argv) {
  CLI::App app("Page replacement in hardware, cycle by cycle.", "pagewave");
  app.set_version_flag("--version", "pagewave " PAGEWAVE_VERSION);
  app.require_subcommand(1);
  app.footer(
      "Try:\n  pagewave run --refs 7,0,1,2,0,3,0,4 --frames 3 --steps\n  pagewave run --help");
  const std::vector<Command> commands = all_commands();
  Arguments arguments;
  for (const Command& command : commands) {
    if (command.run == nullptr && argc > 1 && command.name == argv[1])
      throw InputError(fmt::format("{}: {}.", command.name, command.summary));
    declare_command(app, command, arguments);
  }
  std::vector<std::string> words(argv, argv + argc);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    for (const Command& command : commands) {
      if (request.get_name() != "CallForHelp" || !app.got_subcommand(std::string(command.name)))
        continue;
      print_help(command, words[1] == command.name ? help_topic(words) : "");
      return kDone;
    }
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    throw InputError(explain_usage_error(app, error, commands));
  }

  words.front() = "pagewave";
  arguments.command_line = shell_words(words);
  for (const CLI::Option* option : app.get_subcommands().front()->parse_order())
    arguments.order.push_back(option->get_single_name());
  for (const Command& command : commands) {
    if (app.got_subcommand(std::string(command.name))) run_with_config_file(command, arguments);
  }
  if (std::fflush(stdout) != 0) {
    throw InputError(fmt::format("cannot write standard output: {}", std::strerror(errno)));
  }
  return kDone;
}

int report_failure(std::string_view message, ExitStatus status) {
  static_cast<void>(std::fflush(stdout));
  fmt::print(stderr, "pagewave: {}\n", message);
  return status;
}

}  // namespace

int run_command_line(int argc, const char* const* argv) {
  catch_interrupts();
  try {
    return parse_and_run(argc, argv);
  } catch (const Interrupted& stop) {
    return report_failure(stop.what(), kInterrupted);
  } catch (const InputError& error) {
    return report_failure(error.what(), kBadInput);
  } catch (const std::system_error& error) {
    return report_failure(error.what(), kBadInput);
  } catch (const std::bad_alloc&) {
    return report_failure(
        "out of memory. Use fewer --frames, a larger --page-size or, for opt, a "
        "shorter trace.",
        kBadInput);
  } catch (const std::exception& failure) {
    return report_failure(failure.what(), kCheckFailed);
  }
}

}  // namespace pagewave
