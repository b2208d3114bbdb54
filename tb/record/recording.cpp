#include "tb/record/recording.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cstring>

#include "hw/arch/errors.h"

namespace pagewave {
namespace {

bool has_any(std::string_view line, std::initializer_list<std::string_view> phrases) {
  return std::any_of(phrases.begin(), phrases.end(), [&](std::string_view phrase) {
    return line.find(phrase) != std::string_view::npos;
  });
}

// Valgrind does not decode x86's ud0 and ud1, but the SIGILL that it raises is what they are for.
bool names_unknown_instruction(std::string_view line) {
  return has_any(line, {"unhandled instruction"}) &&
         !has_any(line, {"bytes: 0xF 0xFF", "bytes: 0xF 0xB9", "bytes: 0x67 0xF 0xB9"});
}

}  // namespace

Recording::Recording(std::string program, std::filesystem::path trace, Wanted wanted)
    : trace_(std::move(trace)), wanted_(wanted), output_(std::make_unique<RecordedFile>(trace_)) {
  now_.name = std::move(program);
}

void Recording::add(std::string_view text) {
  std::string_view rest = unread_.append(text);
  while (!rest.empty()) {
    const std::size_t used = rest.front() == '\0' ? add_packet(rest) : add_line(rest);
    if (used == 0) break;
    rest.remove_prefix(used);
  }
  unread_.erase(0, unread_.size() - rest.size());
  if (!may_be_wrapper() && now_.unwritten.size() >= kBatchSize) flush();
}

std::size_t Recording::add_packet(std::string_view rest) {
  const auto word = [&](std::size_t index) {
    std::uint64_t value = 0;
    std::memcpy(&value, rest.data() + 8 * index, 8);
    return value;
  };
  if (rest.size() < 8 || rest.size() / 8 <= word(0) >> 8) return 0;
  const std::size_t count = word(0) >> 8;
  for (std::size_t index = 1; index <= count; ++index) add_reference({word(index)});
  now_.messages.clear();
  return 8 * (count + 1);
}

std::size_t Recording::add_line(std::string_view rest) {
  const std::size_t length = rest.find('\n');
  if (length == std::string_view::npos) return 0;
  const std::string_view line = rest.substr(0, length);
  const std::string_view kind = line.substr(0, 3);
  if (kind == "I  " || kind == " L " || kind == " S " || kind == " M ") {
    const char* const end = line.data() + line.size();
    std::uint64_t address = 0;
    std::uint64_t size = 0;
    const char* comma = std::from_chars(line.data() + kind.size(), end, address, 16).ptr;
    if (comma != end) std::from_chars(comma + 1, end, size);
    add_reference(ValgrindRecord::of(kind[kind[0] == 'I' ? 0 : 1], address, size));
    now_.messages.clear();
  } else {
    add_message(line);
  }
  return length + 1;
}

void Recording::commit() {
  flush();
  output_->commit();
}

// Enough for a shell to start and run a short script.
bool Recording::may_be_wrapper() const { return now_.references < 3'000'000; }

void Recording::add_reference(ValgrindRecord record) {
  ++now_.references;
  if (is_full() || (wanted_.no_fetch && record.kind() == 'I')) return;
  if (now_.skipped < wanted_.skip) {
    ++now_.skipped;
    return;
  }
  ++now_.kept;
  now_.unwritten.push_back(record);
}

void Recording::add_message(std::string_view line) {
  const std::string_view tag = line.substr(0, line.find(' '));
  // launcher.sh writes these two.
  if (tag == "pagewave-exec") return start_again(line.substr(tag.size() + 1));
  if (tag == "pagewave-child") {
    if (now_.first_child.empty()) now_.first_child = line.substr(tag.size() + 1);
    return;
  }
  if (has_any(line, {"== Command: "})) {
    if (now_.references > 0) {
      throw InputError(
          "this Valgrind mixes several programs in one log. Record the program itself, and not "
          "one that starts it.");
    }
    now_.messages.clear();  // they were the banner
    return;
  }
  if (has_any(line, {"== Exit code: "})) {
    now_.finished = true;
    return;
  }
  note_trouble(line);
  if (now_.messages.size() < 600) now_.messages.append(line).append("\n");
}

void Recording::note_trouble(std::string_view line) {
  if (has_any(line, {"host stacktrace:", "the 'impossible' happened", "VALGRIND INTERNAL ERROR",
                     "memory management: out of memory"})) {
    now_.crashed = true;
  }
  if (is_full()) return;  // what follows cannot spoil the trace
  if (now_.unknown_instruction.empty() && names_unknown_instruction(line))
    now_.unknown_instruction = line;
  if (has_any(line, {"WARNING", "Warning", "brk segment overflow", "Stack overflow"}) &&
      now_.warnings.size() < 600 && !has_any(now_.warnings, {line})) {
    now_.warnings.append(line).append("\n");
  }
}

void Recording::start_again(std::string_view program) {
  if (!may_be_wrapper()) {
    if (exists(trace_) && !is_regular_file(trace_)) {
      throw InputError(fmt::format(
          "-o {}: {} became {}, and what was written cannot be taken back. Record to a file.",
          trace_.string(), now_.name, program));
    }
    output_ = std::make_unique<RecordedFile>(trace_);
  }
  now_ = {};
  now_.name = program;
}

void Recording::flush() {
  output_->write(now_.unwritten);
  now_.unwritten.clear();
}

}  // namespace pagewave
