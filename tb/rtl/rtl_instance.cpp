#include "tb/rtl/rtl_instance.h"

#include <dlfcn.h>
#include <fmt/format.h>

#include <utility>

#include "hw/arch/errors.h"
#include "tb/io/cache.h"
#include "tb/rtl/adapter.h"
#include "tb/rtl/verilate.h"
#include "tb/rtl/verilog_text.h"

namespace pagewave {
namespace {

template <class Function>
Function* shim_function(void* library, const char* name) {
  return reinterpret_cast<Function*>(dlsym(library, name));
}

// The shim throws when an assertion fails, or at a $finish.
template <class Call>
auto simulate(Call call) {
  try {
    return call();
  } catch (const std::runtime_error& stop) {
    throw CheckFailure(fmt::format("the RTL stopped itself: {}", stop.what()));
  }
}

}  // namespace

// Verilator stores a vector from its low bits up, and the hosts that it runs on are little-endian.
std::uint64_t RtlSignal::read_element(std::size_t index, unsigned bits) const {
  const std::size_t first = index * bits;
  if (first + bits > width_) return 0;
  const auto* bytes = static_cast<const unsigned char*>(data_) + first / 8;
  std::uint64_t value = bytes[0] >> first % 8;
  for (std::size_t have = 8 - first % 8; have < bits; have += 8)
    value |= std::uint64_t{*++bytes} << have;
  return value & low_bits(bits);
}

// The library is never unloaded: Verilator's thread-local objects outlive any one instance.
RtlInstance::RtlInstance(const RtlSources& sources, const RtlDesign& design,
                         std::string coverage_file)
    : library_(
          dlopen(verilated_library(sources, design, !coverage_file.empty()).c_str(), RTLD_NOW)),
      coverage_file_(std::move(coverage_file)) {
  if (library_ == nullptr) {
    throw InputError(fmt::format("cannot load the Verilated RTL: {}. Delete {} and try again.",
                                 dlerror(), cache_root().string()));
  }
  instance_ = shim_function<void*()>(library_, "pagewave_create")();
  edge_ = shim_function<void(void*, Cycles)>(library_, "pagewave_edge");
  idle_edge_ = shim_function<bool(void*, Cycles)>(library_, "pagewave_idle_edge");
  trace_ = shim_function<const char*(void*, Cycles)>(library_, "pagewave_trace");
  reset_ = port("", design.top, "rst_ni");
}

RtlInstance::~RtlInstance() {
  shim_function<void(void*, const char*)>(library_, "pagewave_destroy")(instance_,
                                                                        coverage_file_.c_str());
}

RtlSignal RtlInstance::find(const std::string& scope, const std::string& name) const {
  auto* const look_in =
      shim_function<void*(void*, const char*, const char*, int*)>(library_, "pagewave_find");
  int width = 0;
  void* data = look_in(instance_, scope.c_str(), name.c_str(), &width);
  for (std::size_t at = 0;
       data == nullptr && (at = scope.find(".u_", at + 1)) != std::string::npos;) {
    const std::string instance = scope.substr(at + 3, scope.find('.', at + 1) - at - 3);
    const std::string within =
        std::string(scope).insert(at, fmt::format(".{}{}", kOptionalScope, instance));
    data = look_in(instance_, within.c_str(), name.c_str(), &width);
  }
  return {data, static_cast<unsigned>(width)};
}

RtlSignal RtlInstance::port(const std::string& scope, std::string_view module,
                            const std::string& name) const {
  const RtlSignal signal = find(scope, name);
  if (signal.exists() || module.empty() || is_optional_port(module, name) ||
      !has_port(verilog_words(own_module(module)), name))
    return signal;
  throw InputError(
      fmt::format("--rtl-dir: {} has no port {}. Keep the ports and the instance names "
                  "of rtl/{}.sv.",
                  scope.empty() ? module : scope, name, module));
}

void RtlInstance::edge(bool in_reset) {
  reset_.write(in_reset ? 0 : 1);
  simulate([this] { edge_(instance_, cycle_); });
  // The first edge is the reset, which comes before cycle 0.
  if (std::exchange(has_had_edge_, true)) ++cycle_;
}

bool RtlInstance::edge_changes_nothing() {
  reset_.write(1);
  return simulate([this] { return idle_edge_(instance_, cycle_++); });
}

std::string_view RtlInstance::trace(bool in_reset) {
  reset_.write(in_reset ? 0 : 1);
  return simulate([this] { return trace_(instance_, cycle_); });
}

RtlTrackerValues::RtlTrackerValues(const RtlInstance& rtl, const std::string& tracker,
                                   const MmuConfig& config)
    : values_(rtl.find(tracker + ".g_scored.u_scored", "values")),
      bits_(config.tracker.bits + (tracker_info(config.tracker.kind).has_reference_flop ? 1 : 0)),
      count_(std::min<std::size_t>(kShownFrames, config.frames)) {
  const RtlSignal in_socket = rtl.find(tracker + ".u_socket", "values_o");
  if (!in_socket.exists() || tracker_info(config.tracker.kind).signals(config.tracker).empty())
    return;
  values_ = in_socket;
  bits_ = 64;
}

TrackerValues RtlTrackerValues::read() const {
  TrackerValues values{};
  for (std::size_t frame = 0; frame < count_; ++frame)
    values.at(frame) = values_.read_element(frame, bits_);
  return values;
}

}  // namespace pagewave
