#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "hw/arch/errors.h"
#include "sw/text/text.h"
#include "tb/cli/command.h"
#include "tb/config/quantities.h"
#include "tb/io/files.h"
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

  const bool has_frames = request.kind != QuizKind::kTlb && request.kind != QuizKind::kLevels &&
                          request.kind != QuizKind::kCache;
  if (!has_frames && arguments.has("frames")) {
    refuse_value("frames", arguments.value("frames"),
                 fmt::format("the number of frames plays no part in a {} quiz. Drop it.",
                             name_of(request.kind)));
  }
  request.frames = read_count("frames", arguments.value("frames", "3"), {2, 6});
  // A shorter string has too little room for two hits and two evictions without a tie.
  const bool has_walks = request.kind == QuizKind::kLevels;
  const Bounds lengths{has_walks ? 4 : std::max<std::size_t>(8, 3 * request.frames), 30};
  request.length = read_count(
      "length", arguments.value("length", std::to_string(has_walks ? 6 : 4 * request.frames)),
      lengths);
  return request;
}

void write_papers(const Arguments& arguments, Markup markup) {
  if (!arguments.has("out")) throw InputError("--papers writes a file for each. Add --out DIR.");
  if (arguments.has("key")) throw InputError("--key: each paper gets a key anyway. Drop it.");
  const std::filesystem::path folder = arguments.value("out");
  if (folder.empty() || (exists(folder) && !is_directory(folder)))
    refuse_value("out", folder.string(), "name a folder.");
  const QuizRequest request = quiz_request(arguments);
  const std::uint64_t count = read_count("papers", arguments.value("papers", "1"), {1, 999});
  const std::string_view ending = std::array{"txt", "md", "tex"}.at(raw(markup));

  std::map<std::filesystem::path, std::string> files;
  std::size_t number = 0;
  for (const Paper& paper : make_papers(request, count)) {
    const std::string stem = fmt::format("{}-{:03}", name_of(request.kind), ++number);
    files[folder / fmt::format("{}.{}", stem, ending)] =
        paper.question.as_document(markup, fmt::format("Paper {}", number));
    files[folder / fmt::format("{}-key.{}", stem, ending)] =
        paper.key.as_document(markup, fmt::format("Key to paper {} (seed {})", number, paper.seed));
  }
  for (const auto& [path, text] : files) {
    if (exists(path) && read_file("--out", path) != text)
      throw InputError(
          fmt::format("--out: {} exists, and differs, so nothing was written. Name another folder.",
                      path.string()));
  }
  create_directories(folder);
  for (const auto& [path, text] : files) write_file("--out", path, text);
  fmt::print("Wrote papers and keys, {} of each, to {}.\n", count, folder.string());
}

void print_quiz(const Arguments& arguments) {
  if (arguments.flag("json")) {
    for (const char* option : {"key", "papers", "out", "format"}) {
      if (arguments.has(option))
        throw InputError(
            fmt::format("--json prints one question with its key. Drop --{}.", option));
    }
    return fmt::print("{}\n", quiz_as_json(quiz_request(arguments)));
  }
  const std::string format = arguments.value("format", "text");
  const auto markup = parse_name<Markup>(format);
  if (!markup) refuse_value("format", format, offer(format, all_names<Markup>()));
  if (arguments.has("papers") || arguments.has("out")) return write_papers(arguments, *markup);
  fmt::print("{}", make_quiz(quiz_request(arguments), arguments.flag("key")).in(*markup));
}

}  // namespace

Command quiz_command() {
  return {"quiz",
          "Make an exercise or its key: replacement, aging, nru, tlb, translation, levels or cache",
          "KIND",
          {{"seed", "N", "1", "each seed gives another exercise", "Exercise"},
           {"policy", "NAME", "lru", "lru or fifo; for replacement, also clock or opt", "Exercise"},
           {"frames", "N", "3", "frames of memory, from 2 to 6", "Exercise"},
           {"length", "N", "4 for each frame", "references, up to 30; 6 for levels", "Exercise"},
           {"key", "", "", "fill in the answers"},
           {"papers", "N", "1", "so many different ones, each with its key; needs --out"},
           {"out", "DIR", "", "the folder for them"},
           {"format", "text|markdown|latex", "text", "for a terminal or a handout"},
           {"json", "", "", "print the question and its key, for a program that marks"}},
          "  pagewave quiz replacement --policy clock --seed 7\n"
          "  pagewave quiz replacement --policy clock --seed 7 --key\n"
          "  pagewave quiz translation --format latex > question.tex\n"
          "  pagewave quiz levels --papers 30 --format latex --out exam\n",
          print_quiz};
}

}  // namespace pagewave
