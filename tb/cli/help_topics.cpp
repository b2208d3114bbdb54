#include "tb/cli/help_topics.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "hw/arch/errors.h"
#include "sw/text/text.h"

namespace pagewave {
namespace {

constexpr std::array<std::string_view, 17> kFirstOptions = {
    "refs",   "workload",  "config",        "format",      "policy",   "frames",
    "tick",   "page-size", "address-bits",  "tlb-entries", "steps",    "csv",
    "report", "ram-base",  "register-base", "paddr-bits",  "user-only"};
constexpr std::array<std::string_view, 12> kFirstOfBoot = {"memory", "drive",  "bios",    "initrd",
                                                           "append", "prompt", "stop-at", "limit",
                                                           "policy", "engine", "check",   "json"};

// The first word of its group.
std::string topic_of(const OptionText& option) {
  return lower_case(option.group.substr(0, option.group.find_first_of(" ,")));
}

std::vector<std::string> topics_of(const Command& command) {
  std::vector<std::string> topics;
  for (const OptionText& option : command.options) {
    if (std::count(topics.begin(), topics.end(), topic_of(option)) == 0)
      topics.push_back(topic_of(option));
  }
  topics.emplace_back("all");
  return topics;
}

template <class Test>
std::vector<OptionText> options_where(const Command& command, Test test) {
  std::vector<OptionText> options;
  std::copy_if(command.options.begin(), command.options.end(), std::back_inserter(options), test);
  return options;
}

template <class Names>
HelpPage first_page(const Command& command, const Names& first, const std::string& examples) {
  HelpPage page;
  for (const std::string_view name : first) {
    page.options =
        page.options + options_where(command, [&](const auto& each) { return each.name == name; });
  }
  for (OptionText& option : page.options) {
    option.group = "Options";
    if (option.name != "format") continue;
    option.placeholder = "pages|addresses";
    option.fallback = "";
    option.help = "what bare numbers are; for files, see --help reading";
  }
  page.footer = fmt::format("For the other {} options, run 'pagewave {} --help TOPIC' with one of:",
                            command.options.size() - page.options.size(), command.name);
  std::size_t count = 0;
  for (const std::string& topic : topics_of(command))
    page.footer += fmt::format("{}  {}", count++ % 7 == 0 ? "\n" : "", topic);
  page.footer += "\n\n" + examples;
  return page;
}

}  // namespace

HelpPage help_page(const Command& command, std::string_view topic) {
  const std::string examples = "Examples:\n" + std::string(command.examples);
  const std::string wanted = lower_case(topic);
  const bool is_long = command.name == "run" || command.name == "sweep" ||
                       command.name == "export" || command.name == "boot";
  if (wanted == "all" || !is_long) return {command.options, examples};
  if (wanted.empty() && command.name == "boot") return first_page(command, kFirstOfBoot, examples);
  if (wanted.empty()) return first_page(command, kFirstOptions, examples);

  std::vector<OptionText> options = options_where(command, [&](const OptionText& option) {
    return topic_of(option) == wanted || option.name.substr(0, wanted.size()) == wanted;
  });
  if (!options.empty()) return {std::move(options), ""};
  const std::vector<std::string> topics = topics_of(command);
  throw InputError(fmt::format("--help has no topic {}. {}", quote(topic),
                               offer(topic, {topics.begin(), topics.end()})));
}

}  // namespace pagewave
