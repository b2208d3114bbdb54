#include <fmt/format.h>

#include <algorithm>

#include "hw/arch/errors.h"
#include "sw/text/text.h"
#include "tb/cli/command.h"
#include "tb/config/quantities.h"
#include "tb/quiz/quiz.h"

namespace pagewave {
namespace {

QuizKind quiz_kind(const Arguments& arguments) {
  if (arguments.operands.size() > 1) throw InputError("quiz makes one exercise. Name one kind.");
  if (arguments.operands.empty()) return QuizKind::kReplacement;
  const std::string& typed = arguments.operands.front();
  if (const auto kind = parse_name<QuizKind>(typed)) return *kind;
  throw InputError(
      fmt::format("there is no quiz on {}. {}", quote(typed), offer(typed, all_names<QuizKind>())));
}

QuizRequest quiz_request(const Arguments& arguments) {
  QuizRequest request;
  request.kind = quiz_kind(arguments);
  request.seed = read_count("seed", arguments.value("seed", "1"), {0, UINT64_MAX});

  const std::vector<std::string_view> policies = quiz_policies(request.kind);
  request.policy = lower_case(arguments.value("policy", policies.front()));
  if (std::find(policies.begin(), policies.end(), request.policy) == policies.end()) {
    refuse_value("policy", request.policy,
                 fmt::format("the {} quiz takes {}.", name_of(request.kind), join(policies, ", ")));
  }

  if (request.kind == QuizKind::kTlb && arguments.has("frames"))
    refuse_value("frames", arguments.value("frames"),
                 "frames play no part in a tlb quiz. Drop it.");
  request.frames = read_count("frames", arguments.value("frames", "3"), {2, 6});
  // A shorter string has too little room for two hits and two evictions without a tie.
  const Bounds lengths{std::max<std::size_t>(8, 3 * request.frames), 30};
  request.length =
      read_count("length", arguments.value("length", std::to_string(4 * request.frames)), lengths);
  return request;
}

void print_quiz(const Arguments& arguments) {
  const std::string format = arguments.value("format", "text");
  const auto markup = parse_name<Markup>(format);
  if (!markup) refuse_value("format", format, offer(format, all_names<Markup>()));
  fmt::print("{}", make_quiz(quiz_request(arguments), arguments.flag("key")).in(*markup));
}

}  // namespace

Command quiz_command() {
  return {"quiz",
          "Make an exercise on replacement, aging, tlb or translation, or its key",
          "KIND",
          {{"seed", "N", "1", "each seed gives another exercise", "Exercise"},
           {"policy", "NAME", "lru", "lru or fifo; for replacement, also clock or opt", "Exercise"},
           {"frames", "N", "3", "frames of memory, from 2 to 6", "Exercise"},
           {"length", "N", "4 for each frame", "references, up to 30", "Exercise"},
           {"key", "", "", "fill in the answers"},
           {"format", "text|markdown|latex", "text", "for a terminal or a handout"}},
          "  pagewave quiz replacement --policy clock --seed 7\n"
          "  pagewave quiz replacement --policy clock --seed 7 --key\n"
          "  pagewave quiz translation --format latex > question.tex\n",
          print_quiz};
}

}  // namespace pagewave
