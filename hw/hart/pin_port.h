// The hart's side of the handshakes on the MMU's pins. What lies on the other side is for a
// subclass to say.
#pragma once

#include "hw/hart/hart_port.h"
#include "hw/hart/timebase.h"

namespace pagewave {

class PinPort : public HartPort {
 public:
  class Listener {
   public:
    virtual ~Listener() = default;
    // Called in each cycle, when pins() and seen() are that cycle's, and before its edge.
    virtual void on_cycle() = 0;
  };

  explicit PinPort(Timebase& clock) : clock_(clock) {}

  CoreResponse fetch(VirtualAddress address) final;
  CoreResponse access(const DataRequest& request) final;
  void fence(const Fence& fence) final;
  void pass_cycle() final;
  void set_csrs(const Csrs& csrs) final { pins_.csr = csrs; }

  void set_listener(Listener& listener) { listener_ = &listener; }
  // The MMU's inputs, and its outputs in the latest cycle.
  const CoreInputs& pins() const { return pins_; }
  const CoreOutputs& seen() const { return seen_; }
  // For how long the MMU put off starting the last request, because its tracker was busy.
  Cycles held_off() const { return held_off_; }

 protected:
  // Fills in this cycle's outputs of the MMU, and the memory's answers among its inputs.
  virtual void look(CoreInputs& pins, CoreOutputs& seen) = 0;
  // Ends the cycle.
  virtual void edge(const CoreInputs& pins) = 0;

  Timebase& clock_;

 private:
  CoreResponse await_response();

  Listener* listener_ = nullptr;
  CoreInputs pins_;
  CoreOutputs seen_;
  Cycles held_off_ = 0;
};

}  // namespace pagewave
