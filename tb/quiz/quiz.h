// Exercises drawn from a seed, with keys that come from running the model.
#pragma once

#include <array>
#include <cstdint>

#include "tb/output/figure.h"

namespace pagewave {

enum class QuizKind : std::uint8_t {
  kReplacement,
  kAging,
  kTlb,
  kTranslation,
  kNru,
  kLevels,
  kCache
};

constexpr std::array<std::string_view, 7> names_of(QuizKind /*tag*/) {
  return {"replacement", "aging", "tlb", "translation", "nru", "levels", "cache"};
}

struct QuizRequest {
  QuizKind kind{};
  std::uint64_t seed = 0;
  std::string policy;  // one of quiz_policies(kind)
  std::size_t frames = 0;
  std::size_t length = 0;  // in references
};

struct Sheet {
  std::vector<Figure> figures;  // paragraphs and tables, in order
  std::string command;          // under a key

  void say(std::string paragraph) { figures.push_back({"", {}, std::move(paragraph)}); }
  void show(Table table) { figures.push_back({"", std::move(table), ""}); }
  std::string in(Markup markup) const;
  // The same as a file of its own, which in LaTeX is a whole document.
  std::string as_document(Markup markup, const std::string& title) const;
};

// The policies whose rules a question of this kind can state. The first is the default.
std::vector<std::string_view> quiz_policies(QuizKind kind);

// The question, with its table blank or, in the key, filled in.
Sheet make_quiz(const QuizRequest& request, bool with_key);

inline constexpr int kQuizFormatVersion = 1;
// The question and its key as one line of JSON, for a program that marks answers.
std::string quiz_as_json(const QuizRequest& request);

struct Paper {
  std::uint64_t seed = 0;
  Sheet question;
  Sheet key;
};
// No two are the same. Their seeds rise from the request's.
std::vector<Paper> make_papers(QuizRequest request, std::size_t count);

}  // namespace pagewave
