// The nouns of the machine. Each is its own type, so a page cannot be passed for a frame.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <string_view>
#include <type_traits>

namespace pagewave {

enum class VirtualAddress : std::uint64_t {};
enum class PhysicalAddress : std::uint64_t {};
enum class Page : std::uint64_t {};   // virtual page number
enum class Frame : std::uint64_t {};  // physical page number
enum class Asid : std::uint16_t {};
enum class ProcessId : std::uint16_t {};
enum class DiskBlock : std::uint64_t {};
enum class TlbSlot : std::uint32_t {};  // set * ways + way

using Cycles = std::uint64_t;
using VirtualTime = std::uint64_t;  // references retired, plus their gaps

inline constexpr Cycles kForever = std::numeric_limits<Cycles>::max();

enum class Access : std::uint8_t { kLoad, kStore, kFetch };

// An enum with a names_of overload is parsed, printed and drawn in waveforms by those names.
constexpr std::array<std::string_view, 3> names_of(Access /*tag*/) {
  return {"load", "store", "fetch"};
}

template <class Enum>
constexpr std::underlying_type_t<Enum> raw(Enum value) {
  return static_cast<std::underlying_type_t<Enum>>(value);
}

template <class Enum>
constexpr std::string_view name_of(Enum value) {
  return names_of(value).at(raw(value));
}

constexpr PhysicalAddress operator+(PhysicalAddress base, std::uint64_t bytes) {
  return PhysicalAddress{raw(base) + bytes};
}

}  // namespace pagewave
