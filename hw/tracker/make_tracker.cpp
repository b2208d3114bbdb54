#include "hw/tracker/aging_registers.h"
#include "hw/tracker/lru_stamps.h"
#include "hw/tracker/tracker.h"

namespace pagewave {

std::unique_ptr<Tracker> make_tracker(const TrackerConfig& config) {
  switch (config.spec.kind) {
    case TrackerKind::kStamps: return std::make_unique<LruStamps>(config);
    case TrackerKind::kAging: return std::make_unique<AgingRegisters>(config);
    default: break;
  }
  return std::make_unique<Tracker>(config);
}

}  // namespace pagewave
