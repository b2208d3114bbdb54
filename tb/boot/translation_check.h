// --check: holds each translation against the page tables in RAM. An answer that the tables gave
// earlier, with no fence since, is the guest's fault. Any other wrong answer is the MMU's.
#pragma once

#include <unordered_map>
#include <vector>

#include "hw/core/core_pins.h"
#include "hw/devices/ram.h"

namespace pagewave {

class TranslationCheck {
 public:
  struct Finding {
    bool blames_mmu = false;
    std::string text;
  };

  explicit TranslationCheck(const Ram& ram) : ram_(ram) {}

  // For a new MMU, which has nothing cached.
  void start_again(const Geometry& geometry);
  void note_fence(const Fence& fence);

  // Before the request, since it may be a store to the tables.
  void expect(VirtualAddress vaddr, Access access, const Context& context);
  std::optional<Finding> judge(const CoreResponse& response);

  // Uses of stale entries that a kernel may well intend, as Linux does.
  std::uint64_t needless_faults() const { return needless_faults_; }
  std::uint64_t hits_with_r_clear() const { return hits_with_r_clear_; }

 private:
  // The PTEs of a walk, from the root down.
  struct Path {
    std::array<Pte, 5> ptes{};
    unsigned length = 0;
    Asid asid{};

    Pte last() const { return ptes.at(length - 1); }
    bool is_global() const;
  };

  struct Outcome {
    Path path;
    bool left_ram = false;
    bool faults = false;
    PhysicalAddress paddr{};
    PhysicalAddress last_read{};
  };

  // Takes its first PTEs from `start`, and the others from RAM.
  Outcome follow(const Path& start) const;
  bool agrees(const Outcome& outcome, const CoreResponse& response) const;
  std::optional<Finding> judge_usage_bits(const CoreResponse& response);
  void remember(Path path);
  std::uint64_t key_of(VirtualAddress vaddr, unsigned length) const;
  template <class Test>
  std::optional<Path> find_remembered(Test test) const;
  std::string what_tables_say() const;

  const Ram& ram_;
  Geometry geometry_;
  // What a TLB or a walk cache may hold, by the length of the path and the addresses that it
  // covers.
  std::unordered_map<std::uint64_t, std::vector<Path>> remembered_;

  VirtualAddress vaddr_{};
  Access access_{};
  Context context_;
  Outcome expected_;

  std::uint64_t needless_faults_ = 0;
  std::uint64_t hits_with_r_clear_ = 0;
};

}  // namespace pagewave
