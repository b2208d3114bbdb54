// Flattens samples into the named signals of a waveform.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "hw/mmu/mmu_config.h"
#include "sw/text/text.h"
#include "tb/engine/bench_status.h"
#include "tb/engine/samples.h"

namespace pagewave {

// A kClock signal is another name for the dump's own clock.
enum class Notation : std::uint8_t { kBinary, kHex, kDecimal, kName, kClock };

struct WaveSignal {
  std::string scope;  // such as "mmu.tlb"
  std::string name;
  unsigned width;
  Notation notation;
  std::vector<std::string_view> names;  // for kName
  std::string range{};                  // if it is not the usual [width-1:0]
};

// Empty while a signal carries nothing, which is drawn as z.
using WaveValue = std::optional<std::uint64_t>;
// One for each signal, or for each 64 bits of a wider one, from the low bits up.
using WaveValues = std::vector<WaveValue>;

// The same sequence of calls yields the signals' values and, if asked, their declarations.
class SignalList {
 public:
  SignalList(const MmuConfig& config, std::vector<WaveSignal>* declarations)
      : config_(config), declarations_(declarations) {}

  void enter(std::string_view scope) {
    if (declarations_ != nullptr) scope_ = scope;
  }

  void add_number(std::string_view name, WaveValue value, unsigned width, Notation notation) {
    if (declarations_ != nullptr) {
      declarations_->push_back({scope_, std::string(name), width, notation, {}});
    }
    values_.push_back(value);
  }

  template <class T>
  void add(std::string_view name, T value, bool carried = true) {
    const auto [width, notation] = style_of(value);
    add_number(name, carried ? WaveValue(static_cast<std::uint64_t>(value)) : std::nullopt, width,
               notation);
    if constexpr (kIsNamed<T>) {
      if (declarations_ != nullptr) declarations_->back().names = all_names<T>();
    }
  }

  // A pin as it is in the RTL: with its name, its width, and a value even while its valid is low.
  template <class T>
  void add_pin(std::string_view channel, std::string_view field, std::string_view suffix, T value) {
    add(declarations_ != nullptr ? pin_name(channel, field, suffix) : "", value);
    if (declarations_ != nullptr && !kIsNamed<T> && !std::is_same_v<T, bool>)
      declarations_->back().width = pin_width(channel, field, 8 * sizeof(T));
  }

  template <class Ports>
  void add_ports(const Ports& ports, std::string_view suffix) {
    for_each_pin(ports, [&](auto channel, auto field, auto value, bool /*carried*/) {
      add_pin(channel, field, suffix, value);
    });
  }

  void add_tlb_entries(const std::vector<TlbEntry>& entries);
  // Each signal goes into its own scope, under "inside".
  void add_traced(const TracedValues& traced);

  // The tracker's value for each of the first frames.
  void add_tracker_values(const TrackerValues& values);

  const MmuConfig& config() const { return config_; }
  WaveValues take_values() { return std::move(values_); }

 private:
  static unsigned pin_width(std::string_view channel, std::string_view field, unsigned type_bits);

  template <class T, class = void>
  struct IsNamed : std::false_type {};
  template <class T>
  struct IsNamed<T, std::void_t<decltype(names_of(T{}))>> : std::true_type {};
  template <class T>
  static constexpr bool kIsNamed = IsNamed<T>::value;

  template <class T>
  std::pair<unsigned, Notation> style_of(T /*value*/) const {
    const Geometry& geometry = config_.geometry;
    if (std::is_same_v<T, bool>) return {1, Notation::kBinary};
    if constexpr (kIsNamed<T>) {
      unsigned width = 1;
      while (bit(width) < names_of(T{}).size()) ++width;
      return {width, Notation::kName};
    }
    if (std::is_same_v<T, Pte>) return {geometry.word_bits(), Notation::kHex};
    if (std::is_same_v<T, Page>)
      return {geometry.address_bits() - geometry.offset_bits(), Notation::kHex};
    if (std::is_same_v<T, VirtualAddress>) return {geometry.address_bits(), Notation::kHex};
    if (std::is_same_v<T, PhysicalAddress>) {
      return {geometry.ppn_bits() + std::max(geometry.offset_bits(), kTableBits), Notation::kHex};
    }
    const bool is_word = sizeof(T) == 8 && !std::is_same_v<T, Frame>;
    return {std::min<unsigned>(64, 8 * sizeof(T)), is_word ? Notation::kHex : Notation::kDecimal};
  }

  const MmuConfig& config_;
  std::vector<WaveSignal>* declarations_;
  std::string scope_;
  WaveValues values_;
};

enum class WaveGroup : std::uint8_t {
  kOs,
  kTlb,
  kWalker,
  kTimer,
  kTracker,
  kDisk,
  kEntries,
  kInside,
  kCaches
};

constexpr std::array<std::string_view, 9> names_of(WaveGroup /*tag*/) {
  return {"os", "tlb", "walker", "timer", "tracker", "disk", "entries", "inside", "caches"};
}

struct CycleSample {
  Cycles cycle;
  BenchStatus status;
  BoardSample board;
  MmuSample mmu;
  Insides insides{};
};

void list_hart(const HartSample& hart, SignalList& list);
void list_group(WaveGroup group, const CycleSample& sample, SignalList& list);

}  // namespace pagewave
