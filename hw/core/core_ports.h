// Takes one request of the core's at a time through its steps: translate it unless it is Bare,
// make the access, and answer.
#pragma once

#include "hw/core/core_config.h"
#include "hw/core/core_pins.h"

namespace pagewave {

// How the CSRs have an access translated. Nothing if it is not: in machine mode, or under Bare.
std::optional<Context> context_for(const Csrs& csr, bool is_fetch, const CoreMmuConfig& config);

// What the TLB takes a data request for.
constexpr Access access_of(DataOp op) {
  return op == DataOp::kLoad ? Access::kLoad : Access::kStore;
}
// And what a cache takes a request on the memory port for.
constexpr Access access_of(const BusRequest& request) {
  if (request.fetch) return Access::kFetch;
  return request.write ? Access::kStore : Access::kLoad;
}

class CorePorts {
 public:
  // What it asks of the other blocks in this cycle.
  struct Plan {
    bool starts = false;
    TranslateRequest ask;
    Context context;
    bool withholds = false;  // a walk is stopped by telling it that every PTE is 0
    BusRequest access;       // held until it is answered
    bool to_memory = false;
    bool to_registers = false;
  };

  // What they answer, in the same cycle.
  struct Answers {
    TranslateResponse translation;
    bool pte_withheld = false;
    bool pte_failed = false;
    BusResponse access;
  };

  explicit CorePorts(CoreMmuConfig config) : config_(std::move(config)) {}

  Plan plan(const CoreInputs& in, bool may_start, const TranslateResponse& translation) const;
  void clock(const CoreInputs& in, const Plan& plan, const Answers& answers);

  bool is_idle() const { return state_ == State::kIdle; }
  bool is_fetching() const { return request_.access == Access::kFetch; }
  CoreResponse response() const;

 private:
  enum class State : std::uint8_t { kIdle, kTranslate, kAccess, kRespond };
  // What has ended the request early. A stopped walk faults too, so the first of these stands.
  enum class Trouble : std::uint8_t { kNone, kCancelled, kAccessFault, kPageFault };

  struct Request {
    VirtualAddress vaddr{};
    Access access{};
    Context context;
    bool is_bare = false;
    Trouble trouble{};
    PhysicalAddress paddr{};
    bool hit = false;
    std::uint64_t word = 0;
  };

  bool is_cancelled(const CoreInputs& in, bool is_fetch) const;
  Request offered(const CoreInputs& in) const;

  CoreMmuConfig config_;
  State state_ = State::kIdle;
  Request request_;
  bool fetch_was_cancelled_ = false;  // a cancel is remembered until its request is done
  bool data_was_cancelled_ = false;
};

}  // namespace pagewave
