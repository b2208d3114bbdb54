#include "tb/trace/typed_refs.h"

#include <fmt/core.h>

#include <utility>

#include "hw/arch/errors.h"
#include "sw/text/text.h"
#include "tb/trace/collector.h"
#include "tb/trace/words.h"

namespace pagewave {
namespace {

class TypedRefs final : public Trace {
 public:
  TypedRefs(std::string_view text, const TraceOptions& options) : out_(options) {
    notes_.name = "--refs";
    notes_.read_as = "pages";
    notes_.pages_are_decimal = true;
    std::string spaced(text);
    for (char& letter : spaced) {
      if (letter == '\n' || letter == '\r') letter = ' ';
    }
    bool after_bar = false;
    for (std::string_view between_ticks : split(spaced, '|')) {
      if (std::exchange(after_bar, true)) {
        out_.batch().push_back({{}, 0, {}, {}, true});
        notes_.has_hand_ticks = true;
      }
      for (auto word = take_word(between_ticks); !word.empty(); word = take_word(between_ticks)) {
        add(word);
      }
    }
    if (!has_numbers_ && !notes_.pages_are_letters) {
      throw InputError("--refs: it names no page. Write, for example, --refs 7,0,1w,2.");
    }
  }

  bool read(Batch& batch) override { return out_.hand_over(batch, notes_.name); }
  TraceNotes notes() const override { return notes_; }

 private:
  void add(std::string_view word) {
    std::string name = lower_case(word);
    ParsedAccess access;
    if (name.size() > 1 && (name.back() == 'w' || name.back() == 'r')) {
      if (name.back() == 'w') access.access = Access::kStore;
      name.pop_back();
    }
    const bool is_letter = name.size() == 1 && name[0] >= 'a' && name[0] <= 'z';
    const auto page = is_letter ? static_cast<std::uint64_t>(name[0] - 'a') : parse_number(name);
    (is_letter ? notes_.pages_are_letters : has_numbers_) = true;

    Problem problem = "a page is a number or one letter, with w after it for a write";
    if (page) problem = out_.add_page(*page, access);
    if (page && has_numbers_ && notes_.pages_are_letters)
      problem = "use numbers or letters, not both";
    if (!problem.empty()) {
      throw InputError(
          fmt::format("--refs: {}: {}. For example: 7,0,1w,2 or A,B,Cw.", quote(word), problem));
    }
  }

  Collector out_;
  TraceNotes notes_;
  bool has_numbers_ = false;
};

}  // namespace

std::unique_ptr<Trace> read_typed_refs(std::string_view text, const TraceOptions& options) {
  return std::make_unique<TypedRefs>(text, options);
}

}  // namespace pagewave
