// --events: a CSV row for each reference.
#pragma once

#include "tb/bench/observer.h"
#include "tb/io/files.h"

namespace pagewave {

class EventLog final : public Observer {
 public:
  explicit EventLog(const std::string& path);

  void on_retire(const Retirement& retirement) override;
  void on_eviction(const Eviction& eviction) override { victims_[eviction.wanted_by] = eviction; }
  void on_finish() override { file_.commit(); }

 private:
  OutputFile file_;
  std::map<std::optional<ProcessId>, Eviction> victims_;  // of faults that are still under way
};

}  // namespace pagewave
