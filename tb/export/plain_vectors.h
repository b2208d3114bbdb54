// Vectors for any test bench: page tables that never change, and a run's accesses with their
// answers.
#pragma once

#include "tb/bench/observer.h"
#include "tb/config/run_config.h"
#include "tb/export/owned_folder.h"

namespace pagewave {

// It watches the run only to learn the first process's references.
class PlainVectors final : public Observer {
 public:
  explicit PlainVectors(const RunConfig& config) : config_(config) {}

  void on_retire(const Retirement& retirement) override;

  struct Written {
    FolderFiles files;
    std::uint64_t accesses = 0;
    std::uint64_t faults = 0;
    std::uint64_t hits = 0;
    bool left_out_processes = false;
  };
  // `command` made them.
  Written write(const std::string& command) const;

 private:
  const RunConfig& config_;
  std::vector<Reference> references_;
  bool has_other_processes_ = false;
};

}  // namespace pagewave
