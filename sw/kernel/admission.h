// Keeps the working sets of the active processes within memory, by suspending whole processes.
#pragma once

#include <deque>

#include "sw/vm/pager.h"

namespace pagewave {

class Admission {
 public:
  Admission(const OsConfig& config, Pager& pager, Processes& processes);

  // The last admitted goes first. The first is never suspended, so some process always advances.
  void suspend_excess();
  // In the order of their suspension.
  void resume_those_that_fit();
  void remove(const Process& ended);

 private:
  std::size_t demand() const;

  const OsConfig& config_;
  Pager& pager_;
  std::deque<Process*> active_;
  std::deque<Process*> suspended_;
};

}  // namespace pagewave
