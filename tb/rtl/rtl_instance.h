// A Verilated design, loaded into this process, with its signals found by name.
#pragma once

#include <cstring>

#include "tb/engine/samples.h"
#include "tb/rtl/rtl_design.h"

namespace pagewave {

// An instance u_NAME that not every machine has lies in a `generate` block g_with_NAME. Paths and
// waveforms leave that block out, so that they are the same for a module that has none.
inline constexpr std::string_view kOptionalScope = "g_with_";

// A signal that the design lacks reads as 0 and ignores writes.
class RtlSignal {
 public:
  RtlSignal() = default;
  RtlSignal(void* data, unsigned width) : data_(data), width_(width), mask_(low_bits(width)) {}

  bool exists() const { return data_ != nullptr; }

  std::uint64_t read() const {
    if (width_ > 32) return load<std::uint64_t>();
    if (width_ > 16) return load<std::uint32_t>();
    if (width_ > 8) return load<std::uint16_t>();
    return exists() ? load<std::uint8_t>() : 0;
  }

  // Element `index` of a vector of `bits`-bit elements, however wide the vector is.
  std::uint64_t read_element(std::size_t index, unsigned bits) const;

  void write(std::uint64_t value) const {
    if (width_ > 32) return store<std::uint64_t>(value);
    if (width_ > 16) return store<std::uint32_t>(value);
    if (width_ > 8) return store<std::uint16_t>(value);
    if (exists()) store<std::uint8_t>(value);
  }

 private:
  template <class Word>
  Word load() const {
    Word word;
    std::memcpy(&word, data_, sizeof word);
    return word;
  }

  template <class Word>
  void store(std::uint64_t value) const {
    const auto word = static_cast<Word>(value & mask_);
    std::memcpy(data_, &word, sizeof word);
  }

  void* data_ = nullptr;
  unsigned width_ = 0;
  std::uint64_t mask_ = 0;
};

class RtlInstance {
 public:
  // With a `coverage_file`, line coverage is counted and written there at the end.
  RtlInstance(const RtlSources& sources, const RtlDesign& design, std::string coverage_file = "");
  ~RtlInstance();
  RtlInstance(const RtlInstance&) = delete;
  RtlInstance& operator=(const RtlInstance&) = delete;

  // `scope` is empty for a port of the top module, or a path such as "mmu.u_tlb".
  RtlSignal find(const std::string& scope, const std::string& name) const;
  // The same, but a port that the project's own `module` has must be there, if one is named.
  RtlSignal port(const std::string& scope, std::string_view module, const std::string& name) const;

  // The cycle that the next edge closes, which is the RTL's $time. Each edge adds 1, so only a
  // caller that skips edges needs this.
  void set_cycle(Cycles cycle) { cycle_ = cycle; }
  void edge(bool in_reset = false);
  // The same, but slower. Returns true only if the edge changed no signal of the design.
  bool edge_changes_nothing();

  // Verilator's VCD text for the user's modules, with the inputs as they are now: first a header
  // and every value, and after that what has changed. Empty if no module is the user's.
  std::string_view trace(bool in_reset);

 private:
  void* library_;
  void* instance_ = nullptr;
  void (*edge_)(void*, Cycles) = nullptr;
  bool (*idle_edge_)(void*, Cycles) = nullptr;
  const char* (*trace_)(void*, Cycles) = nullptr;
  Cycles cycle_ = 0;
  bool has_had_edge_ = false;
  RtlSignal reset_;
  std::string coverage_file_;
};

// Joins a struct of the model's ports to the RTL's pins of the same names.
template <class Ports>
class RtlPorts {
 public:
  RtlPorts(const RtlInstance& rtl, const std::string& scope, std::string_view module,
           std::string_view suffix) {
    const Ports ports{};
    for_each_pin(ports, [&](auto channel, auto field, auto /*value*/, bool /*carried*/) {
      signals_.push_back(rtl.port(scope, module, pin_name(channel, field, suffix)));
    });
  }

  void write(const Ports& ports) const {
    const RtlSignal* signal = signals_.data();
    for_each_pin(ports, [&](auto /*channel*/, auto /*field*/, auto value, bool /*carried*/) {
      signal++->write(static_cast<std::uint64_t>(value));
    });
  }

  // The same, if the pins have `written`, which then becomes `ports`.
  void write_changes(const Ports& ports, Ports& written) const {
    const RtlSignal* signal = signals_.data();
    const auto write_channel = [&](const auto& now, auto& before) {
      const bool has_changed = !(now == before);
      if (has_changed) before = now;
      const auto write_pin = [&](auto /*field*/, auto value) {
        if (has_changed) signal->write(static_cast<std::uint64_t>(value));
        ++signal;
      };
      if constexpr (kHasFields<std::decay_t<decltype(now)>>) {
        for_each_field(now, write_pin);
      } else {
        write_pin("", now);
      }
    };
    std::apply(
        [&](auto... each) { (write_channel(ports.*each.member, written.*each.member), ...); },
        Ports::fields());
  }

  // A payload reads as zero while its valid is low, as it does in the model. A pin that the RTL
  // lacks reads as it is in `absent`.
  Ports read(const Ports& absent = {}) const { return read_pins(false, absent); }
  // What is really on the pins.
  Ports read_driven() const { return read_pins(true, {}); }

 private:
  Ports read_pins(bool even_if_idle, Ports ports) const {
    const RtlSignal* signal = signals_.data();
    for_each_pin(ports, [&](auto /*channel*/, auto /*field*/, auto& value, bool carried) {
      using Value = std::decay_t<decltype(value)>;
      if (!carried && !even_if_idle) {
        value = Value{};
      } else if (signal->exists()) {
        value = static_cast<Value>(signal->read());
      }
      ++signal;
    });
    return ports;
  }

  std::vector<RtlSignal> signals_;
};

// The values that a scored tracker's store shows on its values_o.
class RtlTrackerValues {
 public:
  // `tracker` is the scope of the tracker module.
  RtlTrackerValues(const RtlInstance& rtl, const std::string& tracker, const MmuConfig& config);

  // False if a user's module has left them out of reach.
  bool exist() const { return values_.exists(); }
  TrackerValues read() const;

 private:
  RtlSignal values_;
  unsigned bits_;
  std::size_t count_;
};

}  // namespace pagewave
