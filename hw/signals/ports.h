// sc_in and sc_out, without a virtual call for each read, or for a write that changes nothing.
// They bind to any sc_signal.
#pragma once

#include <systemc>

#include "hw/signals/wire.h"

namespace pagewave {

template <class T>
class Input final : public sc_core::sc_in<T> {
 public:
  using sc_core::sc_in<T>::sc_in;
  const T& read() const { return *value_; }

 private:
  void end_of_elaboration() override {
    sc_core::sc_in<T>::end_of_elaboration();
    value_ = &sc_core::sc_in<T>::read();
  }

  const T* value_ = nullptr;
};

// Write it at most once on an edge.
template <class T>
class Output final : public sc_core::sc_out<T> {
 public:
  using sc_core::sc_out<T>::sc_out;
  void write(const T& value) {
    if (value == *value_) return;
    if (wire_ != nullptr) return wire_->change_to(value);
    sc_core::sc_out<T>::write(value);
  }

 private:
  void end_of_elaboration() override {
    sc_core::sc_out<T>::end_of_elaboration();
    value_ = &sc_core::sc_out<T>::read();
    wire_ = dynamic_cast<Wire<T>*>(this->get_interface());
  }

  const T* value_ = nullptr;
  Wire<T>* wire_ = nullptr;
};

}  // namespace pagewave
