// What the writer and the reader of .pwt must agree on.
#pragma once

#include <cstring>

#include "hw/arch/bits.h"
#include "tb/trace/trace.h"

namespace pagewave::compact {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "numbers are copied as the host has them");

inline constexpr std::string_view kMagic = "\x89PWT";
inline constexpr std::uint8_t kVersion = 1;
// It differs only in having pauses and exits, so it is written only for a trace that may.
inline constexpr std::uint8_t kVersionWithMarks = 2;

struct Header {
  std::array<char, 4> magic;
  std::uint8_t version;
  std::uint8_t flags;
  std::uint8_t offset_bits;  // of the page size that it was written with
  std::uint8_t radix;
};

// In the order of their bits in Header::flags.
inline constexpr std::array kFlags = {
    &TraceNotes::names_processes, &TraceNotes::has_hand_ticks, &TraceNotes::pages_are_letters,
    &TraceNotes::pages_are_decimal, &TraceNotes::depends_on_page_size};

// A head byte for each reference follows, and then the numbers. A block of no references ends the
// trace: its numbers are the count of all references, and then each process's pid.
struct Block {
  std::uint32_t references;
  std::uint32_t number_bytes;
};

inline constexpr std::size_t kMostBlockReferences = kBatchSize;
inline constexpr std::size_t kMostNumberBytes = 8 + 8 + 4 + 2;  // of one reference

// The parts of a head byte.
inline constexpr unsigned kKindMask = 3;     // an Access, or kTick
inline constexpr unsigned kTick = 3;         // its address is a Mark
inline constexpr unsigned kLengthShift = 2;  // 4 bits: the bytes of the address's error
inline constexpr unsigned kNewSize = 64;
inline constexpr unsigned kNewGapOrProcess = 128;

// Guesses that a reference is the same as the last of its kind that followed the same instruction.
// In a loop the errors then repeat, and zstd does the rest.
class Guesser {
 public:
  struct Guess {
    std::uint64_t address = 0;
    std::uint64_t size = 1;
  };

  static std::size_t place_of(std::uint64_t instruction, unsigned kind) {
    return instruction % kInstructions * 4 + kind;
  }
  Guess& guess(std::uint64_t instruction, unsigned kind) {
    return guesses_[place_of(instruction, kind)];
  }

 private:
  static constexpr std::size_t kInstructions = 16384;

  std::vector<Guess> guesses_{4 * kInstructions};
};

// Small errors of either sign become small numbers.
constexpr std::uint64_t fold_sign(std::uint64_t error) { return error << 1 ^ (0 - (error >> 63)); }
constexpr std::uint64_t unfold_sign(std::uint64_t number) {
  return number >> 1 ^ (0 - (number & 1));
}

}  // namespace pagewave::compact
