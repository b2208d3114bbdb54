#include "tb/rtl/core_design.h"

#include <fmt/format.h>

#include "hw/arch/errors.h"
#include "hw/arch/pagewave_mmu.h"

namespace pagewave {
namespace {

std::string geometry_misfit(const CoreMmuConfig& config) {
  const Geometry& geometry = config.mmu.geometry;
  if (!config.mmu.has_walker())
    return "--refill software: the MMU for a real core is RISC-V's, and has a walker.";
  if (geometry.is_own() && geometry.pte_bytes() != 8)
    return "a geometry of your own has PTEs of 64 bits, so real memory needs --pte-size 8.";
  if (geometry.page_bytes() < config.word_bits() / 8)
    return fmt::format("--page-size: a real core needs pages of at least {} bytes.",
                       config.word_bits() / 8);
  if (geometry.address_bits() > config.word_bits())
    return "--page-size: Sv32 with pages over 4K has addresses of over 32 bits. Use --mode sv39.";
  if (config.tracked_frames() > bit(20))
    return fmt::format("--frames: the tracker's commands can name at most {}.", bit(20));
  return {};
}

std::string map_misfit(const CoreMmuConfig& config) {
  const std::uint64_t ram = raw(config.ram_base);
  const std::uint64_t registers = raw(config.register_base);
  const std::uint64_t alignment = std::max(config.mmu.geometry.page_bytes(), kTableBytes);
  if (ram % alignment != 0)
    return fmt::format("--ram-base must be a multiple of {:#x}.", alignment);
  if (ram > config.reach() || config.reach() - ram < config.ram_bytes()) {
    return fmt::format(
        "{} frames from {:#x} go past {:#x}, where the addresses of the PTEs or of the memory port "
        "end. "
        "Use fewer --frames, or export with a lower --ram-base or more --paddr-bits.",
        config.mmu.frames, ram, config.reach());
  }
  if (registers % PAGEWAVE_REGISTER_BYTES != 0 || registers > low_bits(config.word_bits()))
    return fmt::format("--register-base must be a multiple of 0x80, of at most {} bits.",
                       config.word_bits());
  if (registers - ram < config.ram_bytes()) {
    return fmt::format(
        "the registers at {:#x} lie among the frames. Export with another --register-base.",
        registers);
  }
  return {};
}

}  // namespace

std::string core_misfit(const CoreMmuConfig& config) {
  const std::string misfit = geometry_misfit(config);
  return misfit.empty() ? map_misfit(config) : misfit;
}

RtlDesign core_design(const CoreMmuConfig& config) {
  if (const std::string misfit = core_misfit(config); !misfit.empty()) throw InputError(misfit);
  RtlDesign design = mmu_design(config.mmu);
  design.top = "pagewave_mmu";
  design.parameters["Frames"] = std::to_string(config.tracked_frames());
  design.parameters["PaddrBits"] = std::to_string(config.paddr_bits);
  design.parameters["RamBase"] = fmt::format("64'h{:x}", raw(config.ram_base));
  design.parameters["RegisterBase"] = fmt::format("64'h{:x}", raw(config.register_base));
  if (config.user_only) design.parameters["UserOnly"] = design.defines["PAGEWAVE_USER_ONLY"] = "1";
  const Frame first = config.mmu.geometry.frame_of(config.ram_base);
  if (raw(first) != 0 && config.mmu.tracker.kind != TrackerKind::kNone)
    design.defines["PAGEWAVE_RAM_BASE"] = fmt::format("44'h{:x}", raw(first));
  return design;
}

}  // namespace pagewave
