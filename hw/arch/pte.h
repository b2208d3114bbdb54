// A RISC-V page-table entry. The textbooks' R bit is RISC-V's A, and their M bit is its D.
#pragma once

#include "hw/arch/geometry.h"
#include "hw/arch/registers.h"

namespace pagewave {

enum class Pte : std::uint64_t {};

// What the OS writes to a TLB that has no walker: the leaf PTE, with the global bit set if a
// pointer above it had that bit.
struct TlbWrite {
  Pte pte{};
  std::uint8_t level = 0;
};

// What an exercise lets a page be used for. Unlike a PTE, it may name any set of the three.
struct Rights {
  bool read = true;
  bool write = true;
  bool execute = true;

  bool allow(Access access) const {
    if (access == Access::kFetch) return execute;
    return access == Access::kStore ? write : read;
  }
  bool allow_all() const { return read && write && execute; }
};

namespace pte {

inline constexpr std::uint64_t kValid = bit(0);
inline constexpr std::uint64_t kRead = bit(1);
inline constexpr std::uint64_t kWrite = bit(2);
inline constexpr std::uint64_t kExecute = bit(3);
inline constexpr std::uint64_t kUser = bit(4);
inline constexpr std::uint64_t kGlobal = bit(5);
inline constexpr std::uint64_t kReferenced = bit(6);
inline constexpr std::uint64_t kModified = bit(7);
inline constexpr std::uint64_t kSoftware0 = bit(8);  // the hardware ignores these two
inline constexpr std::uint64_t kSoftware1 = bit(9);
inline constexpr unsigned kPpnShift = 10;
inline constexpr std::uint64_t kReserved = ~low_bits(54);

constexpr Pte make(std::uint64_t ppn, std::uint64_t flags) { return Pte{ppn << kPpnShift | flags}; }
constexpr bool has_all(Pte entry, std::uint64_t flags) { return (raw(entry) & flags) == flags; }
constexpr bool has_any(Pte entry, std::uint64_t flags) { return (raw(entry) & flags) != 0; }
constexpr Pte with(Pte entry, std::uint64_t flags) { return Pte{raw(entry) | flags}; }
constexpr Pte without(Pte entry, std::uint64_t flags) { return Pte{raw(entry) & ~flags}; }
constexpr std::uint64_t ppn(Pte entry) { return (raw(entry) & ~kReserved) >> kPpnShift; }

// A leaf maps a page. Any other valid entry is a pointer to a table of the next level.
constexpr bool is_leaf(Pte entry) { return has_any(entry, kRead | kExecute); }

constexpr Pte pointer_to(PhysicalAddress table) { return make(raw(table) >> kTableBits, kValid); }

constexpr PhysicalAddress table_of(Pte pointer) {
  return PhysicalAddress{ppn(pointer) << kTableBits};
}

// False for an invalid entry and for every encoding that the specification reserves.
constexpr bool is_well_formed(Pte entry) {
  if (!has_all(entry, kValid) || has_any(entry, kReserved)) return false;
  if (has_all(entry, kWrite) && !has_all(entry, kRead)) return false;
  return is_leaf(entry) || !has_any(entry, kReferenced | kModified | kUser);
}

// Well formed, and not a leaf.
constexpr bool is_pointer(Pte entry) {
  constexpr std::uint64_t kMustBeClear =
      kReserved | kRead | kWrite | kExecute | kUser | kReferenced | kModified;
  return (raw(entry) & (kMustBeClear | kValid)) == kValid;
}

// The one permission check. The walker runs it on a leaf, and the TLB on every hit. SUM lets the
// supervisor load and store in a user's page, and MXR lets a load read an executable page.
constexpr bool permits(Pte leaf, Access access, const Context& context) {
  if (has_all(leaf, kUser)) {
    if (context.supervisor && (!context.sum || access == Access::kFetch)) return false;
  } else if (!context.supervisor) {
    return false;
  }
  const std::uint64_t readable = context.mxr ? kRead | kExecute : kRead;
  const std::uint64_t for_data = access == Access::kStore ? kWrite : readable;
  return has_any(leaf, access == Access::kFetch ? kExecute : for_data);
}

// The bits that must be set in memory before this access may finish.
constexpr std::uint64_t usage_bits(Access access) {
  return access == Access::kStore ? kReferenced | kModified : kReferenced;
}

}  // namespace pte
}  // namespace pagewave
