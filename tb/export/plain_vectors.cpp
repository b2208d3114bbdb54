#include "tb/export/plain_vectors.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "hw/arch/errors.h"
#include "hw/arch/memory_map.h"
#include "sw/vm/page_tables.h"
#include "sw/vm/protection.h"
#include "tb/bench/cpu.h"
#include "tb/engine/fast_engine.h"
#include "tb/io/embedded.h"
#include "tb/output/walk_replay.h"

namespace pagewave {
namespace {

constexpr std::size_t kMostPlainAccesses = 10'000'000;

// The TLBs and the walker alone, with the page tables of a process whose first pages are resident.
class FixedMachine {
 public:
  FixedMachine(const RunConfig& config, const std::vector<Reference>& references)
      : geometry_(config.os.geometry),
        engine_(translation_of(config)),
        cpu_(engine_, 0, /*hardware_rm=*/true, no_observers_, status_),
        tables_(cpu_, geometry_, memory_map(geometry_, config.os.frames).tables, /*aligns=*/true),
        root_(tables_.new_table()) {
    std::uint64_t frame = 0;
    for (const Reference& reference : references) {
      const Page page = geometry_.page_of(reference.address);
      const PhysicalAddress leaf = tables_.entry_address(root_, page);
      if (frame == config.os.frames || cpu_.load(leaf) != 0) continue;
      const std::uint64_t rights =
          (pte::kRead | pte::kWrite | pte::kExecute) & ~withheld_rights(config.os, page);
      cpu_.store(leaf, raw(pte::make(frame++, pte::kValid | pte::kUser | rights)));
    }
    cpu_.switch_address_space(root_, Asid{0});
    for (const Reference& reference : references) {
      for (const PteRead& read :
           replay_walk(geometry_, memory(), cpu_.context(), reference.address, Access::kLoad))
        used_.insert(read.address);
    }
  }

  TranslateResponse translate(const Reference& reference) {
    return engine_.translate(reference.address, reference.access);
  }
  PhysicalAddress root() const { return root_; }
  // Up to the last that an access reads.
  std::uint64_t words() const { return used_.empty() ? 1 : word_at(*used_.rbegin()) + 1; }

  // For $readmemh: the words that any access reads, counted from the root table's first.
  std::string image() {
    std::string text;
    for (const PhysicalAddress address : used_)
      text += fmt::format("@{:x} {:0{}x}\n", word_at(address), memory().read(address),
                          2 * geometry_.pte_bytes());
    return text;
  }

 private:
  static HardwareConfig translation_of(const RunConfig& config) {
    HardwareConfig hardware = hardware_for(config);
    hardware.mmu.tracker = {};
    hardware.mmu.refill = RefillBy::kHardware;  // which leaves the TLB and the tables the same
    hardware.tick_period = 0;
    return hardware;
  }

  Memory& memory() { return *engine_.view().memory; }
  std::uint64_t word_at(PhysicalAddress address) const {
    return (raw(address) - raw(root_)) / geometry_.pte_bytes();
  }

  Geometry geometry_;
  FastEngine engine_;
  Observers no_observers_;
  BenchStatus status_;
  Cpu cpu_;
  PageTables tables_;
  PhysicalAddress root_;
  std::set<PhysicalAddress> used_;
};

std::string tlb_in_words(const RunConfig& config) {
  if (config.tlb_entries == 0) return "no TLB";
  return fmt::format(
      "{} entries, {} to a set, replaced by {}{}", config.tlb_entries, config.tlb_ways,
      name_of(config.tlb_policy),
      config.itlb_entries > 0 ? fmt::format(", and {} more for fetches", config.itlb_entries) : "");
}

}  // namespace

void PlainVectors::on_retire(const Retirement& retirement) {
  if (retirement.reference.process != ProcessId{0}) {
    has_other_processes_ = true;
    return;
  }
  if (references_.size() == kMostPlainAccesses)
    throw InputError(
        fmt::format("a bench gets at most {} accesses. Add --limit 10000.", kMostPlainAccesses));
  references_.push_back(retirement.reference);
}

PlainVectors::Written PlainVectors::write(const std::string& command) const {
  const Geometry& geometry = config_.os.geometry;
  FixedMachine machine(config_, references_);
  Written written{{}, references_.size(), 0, 0, has_other_processes_};
  written.files["tables.hex"] = machine.image();
  const unsigned digits = (geometry.address_bits() + 3) / 4;
  std::string& accesses = written.files["accesses.hex"];
  for (const Reference& reference : references_) {
    const TranslateResponse response = machine.translate(reference);
    accesses +=
        fmt::format("{} {:0{}x} {:0{}x} {:d} {:d}\n", raw(reference.access), raw(reference.address),
                    digits, raw(response.paddr), digits, response.fault, response.hit);
    written.faults += response.fault ? 1 : 0;
    written.hits += response.hit ? 1 : 0;
  }
  written.files["final.hex"] = machine.image();

  const auto filled = [&](std::string_view name) {
    return fmt::format(
        fmt::runtime(embedded_files().at(fmt::format("tb/export/files/{}", name))),
        fmt::arg("command", command), fmt::arg("accesses", references_.size()),
        fmt::arg("words", machine.words()), fmt::arg("root", raw(machine.root())),
        fmt::arg("address_bits", geometry.address_bits()),
        fmt::arg("offset_bits", geometry.offset_bits()), fmt::arg("levels", geometry.levels()),
        fmt::arg("pte_bytes", geometry.pte_bytes()),
        fmt::arg("indices", fmt::to_string(fmt::join(geometry.index_widths(), ", "))),
        fmt::arg("frames", config_.os.frames), fmt::arg("tlb", tlb_in_words(config_)));
  };
  written.files["sizes.vh"] = filled("sizes.vh");
  written.files["README.md"] = filled("plain.md");
  return written;
}

}  // namespace pagewave
