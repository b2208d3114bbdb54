#include "tb/boot/device_tree.h"

#include <fmt/format.h>
#include <libfdt.h>

#include "hw/arch/errors.h"
#include "hw/arch/pagewave_mmu.h"
#include "hw/devices/finisher.h"
#include "hw/devices/plic.h"

namespace pagewave {
namespace {

// By these, one node points to another.
enum Phandle : std::uint32_t { kOfHart = 1, kOfPlic, kOfFinisher };

class TreeWriter {
 public:
  explicit TreeWriter(std::size_t most_bytes) : blob_(most_bytes, '\0') {
    require(fdt_create(blob_.data(), static_cast<int>(blob_.size())));
    require(fdt_finish_reservemap(blob_.data()));
  }

  void begin(const std::string& name) { require(fdt_begin_node(blob_.data(), name.c_str())); }
  void end() { require(fdt_end_node(blob_.data())); }

  // A node with an address.
  void begin(std::string_view name, board_map::Window window) {
    begin(fmt::format("{}@{:x}", name, raw(window.base)));
    wide_cells("reg", {raw(window.base), window.bytes});
  }

  void strings(const char* name, const std::vector<std::string_view>& values) {
    std::string joined;
    for (const std::string_view value : values) joined.append(value).push_back('\0');
    put(name, joined.data(), joined.size());
  }

  void cells(const char* name, std::vector<std::uint32_t> values) {
    for (std::uint32_t& value : values) value = cpu_to_fdt32(value);
    put(name, values.data(), sizeof(std::uint32_t) * values.size());
  }

  void wide_cells(const char* name, std::vector<std::uint64_t> values) {
    for (std::uint64_t& value : values) value = cpu_to_fdt64(value);
    put(name, values.data(), sizeof(std::uint64_t) * values.size());
  }

  void flag(const char* name) { put(name, "", 0); }

  std::string finish() {
    require(fdt_finish(blob_.data()));
    return blob_.substr(0, fdt_totalsize(blob_.data()));
  }

 private:
  static void require(int status) {
    if (status < 0) throw CheckFailure(fmt::format("libfdt: {}", fdt_strerror(status)));
  }

  void put(const char* name, const void* bytes, std::size_t size) {
    require(fdt_property(blob_.data(), name, bytes, static_cast<int>(size)));
  }

  std::string blob_;
};

void describe_hart(const BootConfig& config, TreeWriter& tree) {
  tree.begin("cpus");
  tree.cells("#address-cells", {1});
  tree.cells("#size-cells", {0});
  tree.cells("timebase-frequency", {Timebase::kMhz * 1'000'000});
  tree.begin("cpu@0");
  tree.strings("device_type", {"cpu"});
  tree.cells("reg", {0});
  tree.strings("status", {"okay"});
  tree.strings("compatible", {"riscv"});
  tree.strings("riscv,isa", {"rv64imac_zicntr_zicsr_zifencei_sstc"});
  tree.strings("riscv,isa-base", {"rv64i"});
  tree.strings("riscv,isa-extensions", {"i", "m", "a", "c", "zicntr", "zicsr", "zifencei", "sstc"});
  tree.strings("mmu-type",
               {fmt::format("riscv,{}", name_of(config.hart.mode.value_or(Mode::kSv57)))});
  tree.begin("interrupt-controller");
  tree.strings("compatible", {"riscv,cpu-intc"});
  tree.flag("interrupt-controller");
  tree.cells("#interrupt-cells", {1});
  tree.cells("phandle", {kOfHart});
  tree.end();
  tree.end();
  tree.end();
}

void describe_interrupt_controllers(TreeWriter& tree) {
  tree.begin("clint", board_map::kClint);
  tree.strings("compatible", {"sifive,clint0", "riscv,clint0"});
  tree.cells("interrupts-extended",
             {kOfHart, raw(Interrupt::kMachineSoftware), kOfHart, raw(Interrupt::kMachineTimer)});
  tree.end();

  tree.begin("plic", board_map::kPlic);
  tree.strings("compatible", {"sifive,plic-1.0.0", "riscv,plic0"});
  tree.flag("interrupt-controller");
  tree.cells("#address-cells", {0});
  tree.cells("#interrupt-cells", {1});
  tree.cells("riscv,ndev", {Plic::kSources - 1});
  tree.cells("interrupts-extended", {kOfHart, raw(Interrupt::kMachineExternal), kOfHart,
                                     raw(Interrupt::kSupervisorExternal)});
  tree.cells("phandle", {kOfPlic});
  tree.end();
}

void describe_devices(const BootConfig& config, TreeWriter& tree) {
  using board_map::Source;
  const auto begin = [&](std::string_view name, board_map::Window window, std::string_view model,
                         std::vector<std::uint32_t> sources) {
    tree.begin(name, window);
    tree.strings("compatible", {model});
    tree.cells("interrupt-parent", {kOfPlic});
    tree.cells("interrupts", std::move(sources));
  };
  begin("serial", board_map::kUart, "ns16550a", {raw(Source::kUart)});
  tree.cells("clock-frequency", {3'686'400});
  tree.end();
  begin("virtio_mmio", board_map::kDrive, "virtio,mmio", {raw(Source::kDrive)});
  tree.end();
  begin("tracker", {config.core(config.first_mode()).register_base, PAGEWAVE_REGISTER_BYTES},
        "pagewave,tracker", {raw(Source::kTick), raw(Source::kLog)});
  tree.end();

  tree.begin("test", board_map::kFinisher);
  tree.strings("compatible", {"sifive,test1", "sifive,test0", "syscon"});
  tree.cells("phandle", {kOfFinisher});
  tree.end();
}

void describe_power_switch(const std::string& name, Finisher::Order order, TreeWriter& tree) {
  tree.begin(name);
  tree.strings("compatible", {"syscon-" + name});
  tree.cells("regmap", {kOfFinisher});
  tree.cells("offset", {0});
  tree.cells("value", {raw(order)});
  tree.end();
}

}  // namespace

std::string device_tree(const BootConfig& config, board_map::Window initrd) {
  TreeWriter tree(bit(13) + config.append.size());
  tree.begin("");
  tree.cells("#address-cells", {2});
  tree.cells("#size-cells", {2});
  tree.strings("compatible", {"riscv-virtio"});
  tree.strings("model", {"pagewave"});

  tree.begin("chosen");
  tree.strings("stdout-path", {fmt::format("/soc/serial@{:x}", raw(board_map::kUart.base))});
  if (!config.append.empty()) tree.strings("bootargs", {config.append});
  if (initrd.bytes != 0) {
    tree.wide_cells("linux,initrd-start", {raw(initrd.base)});
    tree.wide_cells("linux,initrd-end", {raw(initrd.base) + initrd.bytes});
  }
  tree.end();

  tree.begin("memory", {board_map::kRam, config.memory_bytes});
  tree.strings("device_type", {"memory"});
  tree.end();
  describe_hart(config, tree);
  describe_power_switch("poweroff", Finisher::Order::kPass, tree);
  describe_power_switch("reboot", Finisher::Order::kReset, tree);

  tree.begin("soc");
  tree.cells("#address-cells", {2});
  tree.cells("#size-cells", {2});
  tree.strings("compatible", {"simple-bus"});
  tree.flag("ranges");
  describe_interrupt_controllers(tree);
  describe_devices(config, tree);
  tree.end();
  tree.end();
  return tree.finish();
}

}  // namespace pagewave
