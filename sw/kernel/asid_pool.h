// Gives each process that runs an ASID. When there are too few, the process that ran longest ago
// loses its own; with only one, that is a flush on every switch.
#pragma once

#include <algorithm>
#include <vector>

#include "hw/arch/machine.h"
#include "sw/vm/process.h"

namespace pagewave {

class AsidPool {
 public:
  AsidPool(Machine& machine, std::size_t asids) : machine_(machine), leases_(asids) {}

  Asid assign(Process& process) {
    if (!process.asid) {
      const auto oldest = std::min_element(
          leases_.begin(), leases_.end(),
          [](const Lease& left, const Lease& right) { return left.last_use < right.last_use; });
      if (oldest->holder != nullptr) {
        revoke(*oldest->holder);
        ++reuses_;
      }
      process.asid = Asid{static_cast<std::uint16_t>(oldest - leases_.begin())};
    }
    const Asid asid = *process.asid;
    leases_[raw(asid)] = {&process, ++uses_};
    return asid;
  }

  // The fence keeps the ASID's next holder from seeing this one's pages.
  void revoke(Process& process) {
    if (!process.asid) return;
    const Asid asid = *process.asid;
    machine_.fence({false, {}, true, asid});
    leases_[raw(asid)] = {};
    process.asid.reset();
  }

  // How often an ASID was taken from a living process.
  std::uint64_t reuses() const { return reuses_; }

 private:
  struct Lease {
    Process* holder = nullptr;
    std::uint64_t last_use = 0;
  };

  Machine& machine_;
  std::vector<Lease> leases_;
  std::uint64_t uses_ = 0;
  std::uint64_t reuses_ = 0;
};

}  // namespace pagewave
