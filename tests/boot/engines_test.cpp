// The engines agree, whichever tracker the guest uses, and however it is watched.
#include "tests/boot/guests.h"

namespace pagewave::test {
namespace {

// A supervisor and then a user wander over 16 pages, under interrupts from both of the MMU's
// sources and from the timer. Faults map them to 8 frames. It prints what the tracker says.
constexpr const char* kBusyGuest = R"(
static struct pagewave_mmu mmu = PAGEWAVE_MACHINE;
static uint64_t words[PAGEWAVE_WORDS];
static uint32_t numbers[8];
static word owners[8], next, history;

static void handle(void) {
  const word cause = GET(mcause), page = (GET(mtval) - HEAP) / 4096;
  if (cause << 1 == 2 * 7) {
    AT(word, MTIMECMP) = AT(word, MTIME) + 50;
  } else if (cause << 1 == 2 * 11) {
    const int source = AT(int, PLIC + 0x200004);
    pagewave_drain_log(&mmu), pagewave_acknowledge_tick(&mmu), history += source;
    AT(int, PLIC + 0x200004) = source;
  } else if (cause == 8) {
    show(history), power_off();
  } else {
    const word slot = next++ % 8;
    if (next > 8) leaves[owners[slot]] = 0, history = history * 3 + pagewave_choose(&mmu, numbers, 8);
    leaves[owners[slot] = page] = PTE(frames[slot], V | R | W | U);
    pagewave_load(&mmu, numbers[slot]);
    if (next % 4 == 0) pagewave_put(&mmu, PAGEWAVE_TICK, 0);
    RUN("sfence.vma");
  }
}

__attribute__((noinline)) void wander(word random) {
  for (int step = 0; step < 500; ++step) {
    random ^= random << 13, random ^= random >> 7, random ^= random << 17;
    const word at = HEAP + (random >> 20) % (random % 8 ? 5 : 16) * 4096 + (random >> 40) % 4000;
    if (random & 64) AT(word, at) += 1;
    else __atomic_fetch_add((int*)(at & ~3), 1, 0);
  }
}

void guest(void) {
  for (int slot = 0; slot < 8; ++slot) numbers[slot] = ((word)frames[slot] - 0x80000000) / 4096;
  pagewave_start(&mmu, words, (word)words, 97, PAGEWAVE_LOG_INTERRUPTS | PAGEWAVE_TICK_INTERRUPTS);
  for (word frame = 0; frame < 32; ++frame) pagewave_load(&mmu, frame);
  AT(int, PLIC + 4 * PAGEWAVE_TICK_SOURCE) = AT(int, PLIC + 4 * PAGEWAVE_LOG_SOURCE) = 1;
  AT(int, PLIC + 0x2000) = 1 << PAGEWAVE_TICK_SOURCE | 1 << PAGEWAVE_LOG_SOURCE;
  on_trap = handle, AT(word, MTIMECMP) = 50, SET(mie, 0x880), SET(sstatus, 1 << 18);
  start_paging(LEVELS, G), root[3] = PTE(0x80000000, V | R | W | X | U), drop_to(SUPERVISOR);
  wander(1), RUN("wfi");
  pagewave_begin_region();
  // The user sees this image 1 GiB higher, and needs no stack.
  __asm__ volatile("li t1, 1 << 30; la t0, 1f; add t0, t0, t1; csrw sepc, t0;"
                   "li t1, 256; csrc sstatus, t1; sret; 1: li a0, 2; call wander; ecall");
})";

struct BusyMachine {
  const char* name;
  std::string tracker;
  std::string rest;
  bool on_rtl;
};

class BootEngines : public Boot, public testing::WithParamInterface<BusyMachine> {};

TEST_P(BootEngines, GiveTheSameCountsAndCycles) {
  const BusyMachine& machine = GetParam();
  const std::string tracker = machine.tracker.empty() ? "" : machine.tracker + " --frames 32";
  const std::string options = tracker + " " + machine.rest + " ";
  build(std::string("#define LEVELS 4") + kBusyGuest, tracker);
  const nlohmann::json fast = counters(summary_of(options));
  const std::string console = boot(options).out;
  EXPECT_EQ(fast["ending"], "power_off");
  EXPECT_GT(fast["region"]["user_instructions"], 5000);
  EXPECT_GT(fast["page_faults"], 50);

  std::vector<std::string> others = {"--engine systemc", "--mode sv48",
                                     "--engine systemc --clock free"};
  if (machine.on_rtl && has_tool("verilator"))
    others.insert(others.end(), {"--engine rtl --mode sv48", "--lockstep --mode sv48"});
  for (const std::string& other : others) {
    EXPECT_EQ(counters(summary_of(options + other)), fast) << other;
    EXPECT_EQ(boot(options + other).out, console) << other;
  }
  EXPECT_EQ(summary_of(options + "--check")["cycles"], fast["cycles"]);
}

INSTANTIATE_TEST_SUITE_P(
    Boot, BootEngines,
    testing::Values(
        BusyMachine{"NoTracker", "", "--tlb-entries 4 --tlb-policy plru --data-latency 3", false},
        BusyMachine{"NoTlb", "--policy lru", "--tlb-entries 0", false},
        BusyMachine{"Aging", "--policy aging --user-only", "--tlb-entries 4 --tlb-latency 2", true},
        BusyMachine{"AgingInSram", "--policy aging:hw=sram", "--tlb-entries 8 --tlb-ways 2", false},
        BusyMachine{"StampsInMemory", "--policy lru:hw=pte", "--l1 1K:ways=2 --write-buffer 2",
                    false},
        BusyMachine{"StampsInTlb", "--policy lru:hw=tlb", "--tlb-entries 4 --itlb-entries 2",
                    false},
        BusyMachine{"Log", "--policy lru:hw=log:ring=32:filter=2",
                    "--tlb-entries 2 --itlb-entries 2 --l2-tlb-entries 8 --walk-cache 2 "
                    "--l1 16K:ways=1:index=virtual --l1i 1K --l2 8K",
                    true},
        BusyMachine{"Counters", "--policy lfu", "--machine skylake", false}),
    [](const auto& info) { return info.param.name; });

TEST_F(Boot, TheCountsAddUp) {
  build(std::string("#define LEVELS 3") + kBusyGuest, "--policy lru:hw=pte --frames 32");
  const nlohmann::json all = summary_of("--policy lru:hw=pte --frames 32 --save-references r.pwt");
  const nlohmann::json& region = all["region"];
  EXPECT_EQ(all["mode"], "sv39");
  EXPECT_EQ(all["user_instructions"], region["user_instructions"]);
  EXPECT_LT(region["supervisor_instructions"], 20);
  EXPECT_EQ(all["fences"], all["page_faults"].get<int>() + 1);
  EXPECT_EQ(all["other_exceptions"], 1);
  EXPECT_EQ(all["walker_memory_cycles"],
            30 * (all["walker_reads"].get<int>() + all["walker_writes"].get<int>()));
  EXPECT_GE(all["walks"], all["tlb_misses"]);
  // Each reference that does not fault writes a stamp, and so does each load of a frame.
  EXPECT_EQ(all["tracker_writes"], all["references"].get<int>() + 32);
  EXPECT_GT(all["tracker_stall_cycles"], 20 * all["references"].get<int>());
  EXPECT_NEAR(run("r.pwt --engine fast")["references"].get<double>(),
              region["references"].get<double>() - region["page_faults"].get<double>(), 10);
}

TEST_F(Boot, TheEngineChangesOverAtATrigger) {
  const std::string tracker = "--policy lru --frames 32 ";
  build(std::string("#define LEVELS 3") + kBusyGuest, tracker);
  // Before paging begins the MMU has nothing to lose but what the kernel told it.
  nlohmann::json early =
      counters(summary_of(tracker + "--engine systemc --switch-at symbol:start_paging"));
  EXPECT_GT(early["switched_at"], 300);
  early.erase("switched_at");
  EXPECT_EQ(early, counters(summary_of(tracker)));
  EXPECT_EQ(summary_of(tracker + "--engine systemc --switch-at instruction:9000")["switched_at"],
            9000);
  EXPECT_THAT(boot(tracker + "--engine systemc --check --switch-at fault:20").err,
              HasSubstr("no history in the tracker"));
}

// The values that a signal takes in a dump, in order.
std::vector<std::uint64_t> values_in(const std::string& vcd, const std::string& signal) {
  const std::size_t name = vcd.find(" " + signal + " ");
  const std::size_t before = vcd.rfind(' ', name - 1);
  const std::string code = vcd.substr(before, name - before);
  std::vector<std::uint64_t> values;
  std::istringstream lines(vcd.substr(vcd.find("$enddefinitions")));
  for (std::string line; std::getline(lines, line);) {
    if (line[0] == 'b' && line.substr(line.find(' ')) == code && line[1] != 'x' && line[1] != 'z')
      values.push_back(std::stoull(line.substr(1), nullptr, 2));
  }
  return values;
}

TEST_F(Boot, AWaveformStartsAtAnInstructionASymbolOrAFault) {
  build(std::string("#define LEVELS 3") + kBusyGuest);
  const nlohmann::json unwatched = summary_of();
  const auto dump = [&](const std::string& options) {
    EXPECT_EQ(summary_of("--waves w.vcd " + options), unwatched);
    std::string fast = get_file("w.vcd");
    summary_of("--engine systemc --waves w.vcd " + options);
    EXPECT_TRUE(get_file("w.vcd") == fast) << options;
    return fast;
  };
  EXPECT_THAT(
      values_in(dump("--waves-from instruction:5000 --waves-for instructions:3"), "instructions"),
      ElementsAre(5000, 5001, 5002));
  const std::string wander = shell("riscv64-unknown-elf-nm kernel | grep ' wander'").out;
  EXPECT_EQ(values_in(dump("--waves-from symbol:wander --waves-for cycles:20"), "pc").front(),
            std::stoull(wander, nullptr, 16));
  const std::string fault = dump("--waves-from fault:7 --waves-for refs:1");
  EXPECT_EQ(values_in(fault, "rsp_cause_o").size(), 3);  // 0, the cause, 0
  EXPECT_EQ(values_in(fault, "instructions").size(), 1);
}

}  // namespace
}  // namespace pagewave::test
