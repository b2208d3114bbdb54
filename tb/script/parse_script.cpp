#include <fmt/format.h>

#include <algorithm>

#include "hw/arch/errors.h"
#include "sw/text/text.h"
#include "tb/io/text_stream.h"
#include "tb/script/script.h"
#include "tb/trace/words.h"

namespace pagewave {
namespace {

constexpr std::size_t kMostScriptLines = 1'000'000;

class ScriptParser {
 public:
  ScriptParser(std::string name, const Geometry& of_options)
      : name_(std::move(name)), of_options_(of_options) {}

  void add(std::string_view line) {
    line_ = line;
    if (++line_number_ > kMostScriptLines) refuse("a script has at most 1,000,000 lines; split it");
    const std::string lower = lower_case(line);
    const Words words(lower);
    if (words.size() == 0) return;
    if (!geometry_) return choose_mode(words);
    script_.lines.push_back(command(words));
  }

  Script finish() {
    if (!geometry_) throw InputError(name_ + ": the script is empty. Start it with 'mode sv39'.");
    return std::move(script_);
  }

 private:
  using Kind = ScriptLine::Kind;

  void choose_mode(const Words& words) {
    const std::optional<Mode> mode = parse_name<Mode>(words[1]);
    if (words[0] != "mode" || words.size() != 2 || (!mode && words[1] != "own"))
      refuse("a script starts with 'mode sv32', sv39, sv48, sv57 or own");
    if (mode && of_options_.is_own())
      refuse("the options give a geometry of your own, so write 'mode own'");
    if (!mode && !of_options_.is_own())
      refuse("give that geometry with --address-bits or --table-bits");
    script_.mode = mode.value_or(Mode{});
    script_.geometry = geometry_ = mode ? Geometry(*mode, of_options_.offset_bits()) : of_options_;
  }

  ScriptLine command(const Words& words) {
    const std::string_view verb = words[0];
    if (verb == "satp") return satp(words);
    if (verb == "priv") return priv(words);
    if (verb == "fence") return fence(words);
    if (verb == "poke") {
      expect_form(words, 3, "poke ADDRESS VALUE");
      return {Kind::kPoke, physical(words[1], geometry_->pte_bytes()),
              number(words[2], geometry_->word_bits())};
    }
    if (verb == "peek") {
      expect_form(words, 2, "peek ADDRESS");
      return {Kind::kPeek, physical(words[1], geometry_->pte_bytes())};
    }
    if (const auto access = parse_name<Access>(verb)) {
      expect_form(words, 2, "load|store|fetch VA");
      return {Kind::kAccess, number(words[1], xlen()), 0, *access};
    }
    if (verb == "mode") refuse("the mode is chosen once, on the first line");
    refuse(offer(verb, {"satp", "priv", "poke", "peek", "load", "store", "fetch", "fence"}));
  }

  ScriptLine satp(const Words& words) {
    expect_form(words, 3, "satp ROOT_ADDRESS ASID");
    context_.root = PhysicalAddress{physical(words[1], kTableBytes)};
    context_.asid = asid(words[2]);
    return {Kind::kContext, 0, 0, {}, context_};
  }

  ScriptLine priv(const Words& words) {
    constexpr std::string_view kForm = "write 'priv u|s [sum] [mxr]'";
    if (words[1] != "u" && words[1] != "s") refuse(kForm);
    context_.supervisor = words[1] == "s";
    context_.sum = context_.mxr = false;
    for (std::size_t index = 2; index < words.size(); ++index) {
      if (words[index] != "sum" && words[index] != "mxr") refuse(kForm);
      (words[index] == "sum" ? context_.sum : context_.mxr) = true;
    }
    return {Kind::kContext, 0, 0, {}, context_};
  }

  ScriptLine fence(const Words& words) const {
    Fence fence;
    for (std::size_t index = 1; index < words.size(); ++index) {
      const std::vector<std::string_view> sides = split(words[index], '=');
      if (sides.size() == 2 && sides[0] == "va" && !fence.by_vaddr) {
        fence.by_vaddr = true;
        fence.vaddr = VirtualAddress{number(sides[1], xlen())};
      } else if (sides.size() == 2 && sides[0] == "asid" && !fence.by_asid) {
        fence.by_asid = true;
        fence.asid = asid(sides[1]);
      } else {
        refuse("write 'fence [va=VA] [asid=N]'");
      }
    }
    return {Kind::kFence, 0, 0, {}, {}, fence};
  }

  unsigned xlen() const { return std::max(geometry_->word_bits(), geometry_->address_bits()); }

  std::uint64_t number(std::string_view word, unsigned bits) const {
    const std::optional<std::uint64_t> value = parse_number(word);
    if (value && *value <= low_bits(bits)) return *value;
    refuse(fmt::format("{} must be a number of at most {} bits, in decimal or after 0x",
                       quote(word), bits));
  }

  Asid asid(std::string_view word) const {
    return Asid{static_cast<std::uint16_t>(number(word, geometry_->asid_bits()))};
  }

  std::uint64_t physical(std::string_view word, std::uint64_t alignment) const {
    const std::uint64_t address = number(word, geometry_->ppn_bits() + kTableBits);
    if (address % alignment != 0)
      refuse(fmt::format("the address must be a multiple of {}", alignment));
    return address;
  }

  void expect_form(const Words& words, std::size_t count, std::string_view form) const {
    if (words.size() != count) refuse(fmt::format("write '{}'", form));
  }

  [[noreturn]] void refuse(std::string_view mend) const {
    throw InputError(fmt::format("{}: line {}: {}: {}", name_, line_number_, quote(line_), mend));
  }

  std::string name_;
  Geometry of_options_;
  std::string_view line_;
  std::size_t line_number_ = 0;
  std::optional<Geometry> geometry_;
  Context context_;
  Script script_;
};

}  // namespace

Script parse_script(ByteStream bytes, const Geometry& of_options) {
  ScriptParser parser(bytes.name(), of_options);
  TextStream text(std::move(bytes));
  for (std::string_view lines = text.next_lines(); !lines.empty(); lines = text.next_lines()) {
    while (!lines.empty()) parser.add(take_line(lines));
  }
  return parser.finish();
}

}  // namespace pagewave
