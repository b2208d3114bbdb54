// What SystemC needs in order to carry a channel struct on an sc_signal.
#pragma once

#include <ostream>
#include <string>
#include <systemc>
#include <vector>

#include "hw/signals/fields.h"

namespace pagewave {

// The wires that an edge has changed, for a clock that updates them without the kernel.
class ChangedWires {
 public:
  using Update = void (*)(void* wire);

  // Where changes go during such an edge, and otherwise null.
  static inline ChangedWires* open = nullptr;

  void add(void* wire, Update update) { changes_.push_back({wire, update}); }
  void update_all() {
    for (const Change& change : changes_) change.update(change.wire);
    changes_.clear();
  }

 private:
  struct Change {
    void* wire;
    Update update;
  };

  std::vector<Change> changes_;
};

// Each wire has one writer by construction, so the kernel need not check.
template <class T>
class Wire : public sc_core::sc_signal<T, sc_core::SC_UNCHECKED_WRITERS> {
 public:
  using sc_core::sc_signal<T, sc_core::SC_UNCHECKED_WRITERS>::sc_signal;

  // For the bench, between two edges: the value is there at once, for the next edge to see.
  void drive(const T& value) {
    this->m_cur_val = value;
    this->m_new_val = value;
  }

  void write(const T& value) override {
    if (ChangedWires::open == nullptr) {
      sc_core::sc_signal<T, sc_core::SC_UNCHECKED_WRITERS>::write(value);
    } else if (!(value == this->m_new_val)) {
      change_to(value);
    }
  }

  // write(), for a value that is known to be a change.
  void change_to(const T& value) {
    this->m_new_val = value;
    if (ChangedWires::open == nullptr) return this->request_update();
    ChangedWires::open->add(this, [](void* changed) {
      Wire& wire = *static_cast<Wire*>(changed);
      wire.m_cur_val = wire.m_new_val;
    });
  }
};

template <class Struct, class = std::enable_if_t<kHasFields<Struct>>>
std::ostream& operator<<(std::ostream& out, const Struct& channel) {
  for_each_field(channel, [&](std::string_view name, auto value) {
    out << name << '=' << static_cast<std::uint64_t>(value) << ' ';
  });
  return out;
}

template <class Struct, class = std::enable_if_t<kHasFields<Struct>>>
void sc_trace(sc_core::sc_trace_file* file, const Struct& channel, const std::string& prefix) {
  for_each_field(channel, [&](std::string_view name, const auto& value) {
    using Value = std::decay_t<decltype(value)>;
    const std::string pin = prefix + "_" + std::string(name);
    if constexpr (std::is_enum_v<Value>) {
      // sc_trace keeps the address, so a converted copy would not do.
      sc_core::sc_trace(file, reinterpret_cast<const std::underlying_type_t<Value>&>(value), pin);
    } else {
      sc_core::sc_trace(file, value, pin);
    }
  });
}

}  // namespace pagewave
