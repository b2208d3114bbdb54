#include "hw/core/core_ports.h"

#include "hw/arch/pagewave_mmu.h"

namespace pagewave {
namespace {

Privilege privilege_for(const Csrs& csr, bool is_fetch) {
  return csr.mprv && !is_fetch ? csr.mpp : csr.privilege;
}

bool is_bare(const Csrs& csr, bool is_fetch, const CoreMmuConfig& config) {
  return privilege_for(csr, is_fetch) == Privilege::kMachine ||
         csr.satp >> config.satp_mode_shift() == 0;
}

Context context_in(const Csrs& csr, bool is_fetch, const Geometry& geometry) {
  const std::uint64_t asid = csr.satp >> geometry.ppn_bits() & low_bits(geometry.asid_bits());
  return {PhysicalAddress{(csr.satp & low_bits(geometry.ppn_bits())) << kTableBits},
          Asid{static_cast<std::uint16_t>(asid)},
          privilege_for(csr, is_fetch) != Privilege::kUser,
          csr.sum,
          csr.mxr,
          csr.adue};
}

}  // namespace

std::optional<Context> context_for(const Csrs& csr, bool is_fetch, const CoreMmuConfig& config) {
  if (is_bare(csr, is_fetch, config)) return std::nullopt;
  return context_in(csr, is_fetch, config.mmu.geometry);
}

bool CorePorts::is_cancelled(const CoreInputs& in, bool is_fetch) const {
  return is_fetch ? in.fetch.cancel || fetch_was_cancelled_ : in.data.cancel || data_was_cancelled_;
}

// Data goes first, since it is the older instruction's.
CorePorts::Request CorePorts::offered(const CoreInputs& in) const {
  const bool is_fetch = !in.data.valid;
  Request request;
  request.vaddr = is_fetch ? in.fetch.vaddr : in.data.vaddr;
  request.access = is_fetch ? Access::kFetch : access_of(in.data.op);
  request.context = context_in(in.csr, is_fetch, config_.mmu.geometry);
  request.is_bare = is_bare(in.csr, is_fetch, config_);
  if (!request.is_bare && in.csr.satp >> config_.satp_mode_shift() != config_.satp_mode())
    request.trouble = Trouble::kAccessFault;
  if (is_cancelled(in, is_fetch)) request.trouble = Trouble::kCancelled;
  return request;
}

CorePorts::Plan CorePorts::plan(const CoreInputs& in, bool may_start,
                                const TranslateResponse& translation) const {
  const Request request = is_idle() ? offered(in) : request_;
  const bool is_fetch = request.access == Access::kFetch;
  Plan plan;
  plan.starts = is_idle() && may_start && (in.data.valid || in.fetch.valid);
  plan.context = request.context;

  // The access starts as soon as its address is known.
  std::optional<PhysicalAddress> paddr;
  if (plan.starts && request.trouble == Trouble::kNone) {
    if (request.is_bare) paddr = PhysicalAddress{raw(request.vaddr)};
    if (!request.is_bare) plan.ask = {true, request.vaddr, request.access};
  } else if (state_ == State::kTranslate) {
    // A cancel counts only if it spares a PTE. So a store that has set M is always made.
    plan.withholds = is_cancelled(in, is_fetch) || request.trouble != Trouble::kNone;
    if (translation.valid && !translation.fault) paddr = translation.paddr;
  } else if (state_ == State::kAccess) {
    paddr = request.paddr;
  }
  if (!paddr) return plan;

  const bool writes = !is_fetch && in.data.op == DataOp::kStore;
  plan.access = {true,
                 writes,
                 is_fetch,
                 *paddr,
                 is_fetch ? config_.all_strobes() : in.data.strobes,
                 writes ? in.data.word : 0};
  plan.to_memory = raw(*paddr) - raw(config_.register_base) >= PAGEWAVE_REGISTER_BYTES;
  // The registers wait a cycle, because the tracker takes no command together with a reference.
  plan.to_registers = !plan.to_memory && state_ == State::kAccess;
  return plan;
}

void CorePorts::clock(const CoreInputs& in, const Plan& plan, const Answers& answers) {
  const auto meet = [this](Trouble trouble) {
    if (request_.trouble == Trouble::kNone) request_.trouble = trouble;
  };
  const bool responds = state_ == State::kRespond;
  fetch_was_cancelled_ = is_cancelled(in, true) && in.fetch.valid && !(responds && is_fetching());
  data_was_cancelled_ = is_cancelled(in, false) && in.data.valid && !(responds && !is_fetching());
  if (responds) {
    state_ = State::kIdle;
  } else if (plan.starts) {
    request_ = offered(in);
    state_ = plan.ask.valid ? State::kTranslate : State::kRespond;
  } else if (state_ == State::kTranslate) {
    if (answers.pte_failed) meet(Trouble::kAccessFault);
    if (answers.pte_withheld) meet(Trouble::kCancelled);
    if (answers.translation.fault) meet(Trouble::kPageFault);
    if (answers.translation.valid) state_ = State::kRespond;
    request_.hit = answers.translation.hit;
  }
  if (!plan.access.valid) return;

  const BusResponse& answer = answers.access;
  request_.paddr = plan.access.addr;
  request_.trouble = answer.error ? Trouble::kAccessFault : Trouble::kNone;
  request_.word = answer.error || plan.access.write ? 0 : answer.data;
  state_ = answer.valid ? State::kRespond : State::kAccess;
}

CoreResponse CorePorts::response() const {
  if (state_ != State::kRespond) return {};
  unsigned cause = 0;
  if (request_.trouble == Trouble::kPageFault) cause = page_fault_cause(request_.access);
  if (request_.trouble == Trouble::kAccessFault) cause = access_fault_cause(request_.access);
  return {true,
          request_.trouble == Trouble::kCancelled,
          cause != 0,
          static_cast<std::uint8_t>(cause),
          cause != 0 ? request_.vaddr : VirtualAddress{},
          request_.word,
          PhysicalAddress{raw(request_.paddr) & low_bits(config_.paddr_bits)},
          request_.hit};
}

}  // namespace pagewave
