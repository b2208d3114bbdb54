#include "tb/quiz/quiz.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <numeric>
#include <set>

#include "hw/arch/errors.h"
#include "tb/io/terminal.h"
#include "tb/output/figure_json.h"
#include "tb/quiz/exercise.h"

namespace pagewave {
namespace {

constexpr int kMostDraws = 20000;

Exercise draw_exercise(const QuizRequest& request) {
  constexpr std::array kDraws{draw_replacement, draw_aging,  draw_tlb,  draw_translation,
                              draw_nru,         draw_levels, draw_cache};
  Random random(request.seed);
  for (int draw = 0; draw < kMostDraws; ++draw) {
    throw_if_interrupted();
    Exercise exercise = kDraws.at(raw(request.kind))(request, random);
    if (exercise.is_worth_setting) return exercise;
  }
  throw InputError("found no good exercise of this size. Try another --length or --seed.");
}

// Lines to write on, all of one length so that they give nothing away.
void blank_out(Table& table, std::size_t given_columns) {
  for (std::size_t column = given_columns; column < table.header.size(); ++column) {
    std::size_t width = 6;
    for (const Table::Row& row : table.rows) width = std::max(width, row[column].size());
    for (Table::Row& row : table.rows) row[column].assign(width, '_');
  }
}

Sheet sheet_of(Exercise exercise, bool with_key) {
  Sheet sheet = std::move(exercise.question);
  if (!with_key) blank_out(exercise.answers, exercise.given_columns);
  sheet.show(std::move(exercise.answers));
  if (with_key) {
    sheet.say(exercise.total + " This command runs the exercise:");
    sheet.command = exercise.command;
  }
  return sheet;
}

}  // namespace

std::string Sheet::in(Markup markup) const {
  std::string text = render(figures, markup);
  if (command.empty()) return text;
  if (markup == Markup::kMarkdown) return text + "\n```sh\n" + command + "\n```\n";
  if (markup == Markup::kLatex)
    return text + "{\\footnotesize\n\\begin{verbatim}\n" + command + "\n\\end{verbatim}\n}\n";
  return text + "\n" + command + "\n";
}

std::string Sheet::as_document(Markup markup, const std::string& title) const {
  if (markup == Markup::kMarkdown) return "# " + markdown_text(title) + "\n" + in(markup);
  if (markup == Markup::kText) return title + "\n\n" + in(markup);
  return "\\documentclass{article}\n\\begin{document}\n\\section*{" + latex_text(title) + "}\n" +
         in(markup) + "\\end{document}\n";
}

// std::shuffle differs between libraries, and a seed must not.
std::vector<std::uint64_t> shuffled_numbers(std::size_t bound, Random& random) {
  std::vector<std::uint64_t> numbers(bound);
  std::iota(numbers.begin(), numbers.end(), 0);
  for (; bound > 1; --bound) std::swap(numbers[bound - 1], numbers[random.below(bound)]);
  return numbers;
}

std::string in_hex(std::uint64_t number) { return fmt::format("0x{:X}", number); }

std::vector<Page> draw_pages(std::size_t length, std::size_t bound, Random& random) {
  std::vector<Page> pages;
  while (pages.size() < length) {
    const Page page{random.below(bound)};
    if (pages.empty() || page != pages.back()) pages.push_back(page);
  }
  return pages;
}

bool shows_replacement(const Solution& solution, const QuizRequest& request) {
  return !solution.has_tie && solution.evictions >= 2 && solution.faults + 2 <= request.length;
}

std::vector<std::string_view> quiz_policies(QuizKind kind) {
  switch (kind) {
    case QuizKind::kReplacement: return {"lru", "fifo", "clock", "opt"};
    case QuizKind::kAging: return {"aging"};
    case QuizKind::kNru: return {"nru"};
    case QuizKind::kLevels: return {"none"};
    default: return {"lru", "fifo"};
  }
}

Sheet make_quiz(const QuizRequest& request, bool with_key) {
  return sheet_of(draw_exercise(request), with_key);
}

std::string quiz_as_json(const QuizRequest& request) {
  const Exercise exercise = draw_exercise(request);
  return json_text({{"format_version", kQuizFormatVersion},
                    {"question", figures_json(exercise.question.figures)},
                    {"header", exercise.answers.header},
                    {"given_columns", exercise.given_columns},
                    {"answers", exercise.answers.rows},
                    {"total", exercise.total},
                    {"command", exercise.command}});
}

std::vector<Paper> make_papers(QuizRequest request, std::size_t count) {
  std::vector<Paper> papers;
  std::set<std::string> commands;
  for (int repeats = 0; papers.size() < count; ++request.seed) {
    const Exercise exercise = draw_exercise(request);
    if (commands.insert(exercise.command).second) {
      papers.push_back({request.seed, sheet_of(exercise, false), sheet_of(exercise, true)});
    } else if (++repeats == kMostDraws) {
      throw InputError("found too few different exercises of this size. Raise --length.");
    }
  }
  return papers;
}

}  // namespace pagewave
