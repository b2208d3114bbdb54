#include "hw/tracker/aging_registers.h"
#include "hw/tracker/lru_list.h"
#include "hw/tracker/lru_matrix.h"
#include "hw/tracker/lru_stamps.h"
#include "hw/tracker/memory_stamps.h"
#include "hw/tracker/reference_counters.h"
#include "hw/tracker/reference_window.h"
#include "hw/tracker/tlb_stamps.h"
#include "hw/tracker/tracker.h"

namespace pagewave {

std::unique_ptr<Tracker> make_tracker(const TrackerConfig& config) {
  switch (config.spec.kind) {
    case TrackerKind::kNone: break;
    case TrackerKind::kStamps: return std::make_unique<LruStamps>(config);
    case TrackerKind::kAging: return std::make_unique<AgingRegisters>(config);
    case TrackerKind::kPte: return std::make_unique<MemoryStamps>(config);
    case TrackerKind::kTlb: return std::make_unique<TlbStamps>(config);
    case TrackerKind::kList: return std::make_unique<LruList>(config);
    case TrackerKind::kMatrix: return std::make_unique<LruMatrix>(config);
    case TrackerKind::kCounters: return std::make_unique<ReferenceCounters>(config);
    case TrackerKind::kWindow: return std::make_unique<ReferenceWindow>(config);
  }
  return std::make_unique<Tracker>(config);
}

}  // namespace pagewave
