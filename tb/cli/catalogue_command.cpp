// What the web page's forms offer, so that they follow the code's own declarations.
#include "tb/cli/catalogue_command.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "tb/quiz/quiz.h"
#include "tb/rtl/verilog_schemes.h"
#include "tb/waves/wave_recorder.h"

namespace pagewave {
namespace {

void print_catalogue(const Arguments& /*arguments*/) {
  Json catalogue;
  for (const OptionText& option : input_options() + table_options() + wave_options()) {
    catalogue["options"].push_back({{"name", option.name},
                                    {"placeholder", option.placeholder},
                                    {"fallback", option.fallback},
                                    {"help", option.help},
                                    {"group", option.group}});
  }
  for (const PolicyInfo* policy : nameable_policies("")) {
    Json keys = Json::array();
    for (const Key& key : policy->keys)
      keys.push_back({{"name", key.name}, {"fallback", key.fallback}, {"help", key.help}});
    catalogue["policies"].push_back(
        {{"name", policy->name}, {"summary", policy->summary}, {"keys", keys}});
  }
  for (const std::string_view kind : all_names<QuizKind>()) {
    catalogue["quizzes"].push_back(
        {{"name", kind},
         {"policies", quiz_policies(parse_name<QuizKind>(kind).value_or(QuizKind{}))}});
  }
  fmt::print("{}\n", json_text(catalogue));
}

}  // namespace

Command catalogue_command() {
  return {"catalogue",    "Print the options, policies and quizzes as JSON", "", {}, "",
          print_catalogue};
}

}  // namespace pagewave
