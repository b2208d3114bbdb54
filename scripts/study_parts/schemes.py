"""What the study compares, and on what machine."""
from dataclasses import dataclass
from typing import Literal, NamedTuple

MACHINE = ["--machine", "skylake"]
# pricing.py adds swap and the OS's instructions to a run, so that one run serves every device.
UNPRICED = ["--disk-latency", "0", "--fault-latency", "0"]
NODE = 22
SHARES = (50, 75)  # of a program's footprint, in per cent
BASELINE = "linux"

MILLION_FRAMES = 1 << 20
GENERATED = ["--workload", "zipf:pages=1600000:skew=70:refs=32000000:writes=30:gap=50",
             "--warm-up", "24000000"]

# What a scheme's handler reads besides the PTEs that it finds from their frames: scores in memory
# or on chip, a log, or whole page tables.
Reads = Literal["memory", "chip", "log", "tables"]


class Setting(NamedTuple):
    """The tick and the batch grow with memory, so that one setting suits every size."""
    policy: str
    tick: int = 0  # references for each frame; 0 if the policy has no use for one
    batches: int = 0  # into which memory is divided; 0 for no batch

    def policy_for(self, frames: int) -> str:
        if not self.batches:
            return self.policy
        return f"{self.policy}:batch={max(1, frames // self.batches)}"

    def options(self, frames: int) -> list[str]:
        tick = ["--tick", str(self.tick * frames)] if self.tick else []
        return ["--frames", str(frames), "--policy", self.policy_for(frames), *tick]


@dataclass(frozen=True)
class Scheme:
    name: str
    settings: tuple[Setting, ...]  # of which tuning picks one
    reads: Reads = "memory"
    # It looks at all pages at once, which a kernel would do table by table, and not frame by frame.
    sweeps: bool = False
    more_memory: int = 0  # in per cent
    fences: bool = False  # after it clears R, which Linux does not
    # A scheme whose settings match these one for one, and which is quicker to run.
    tuned_as: str = ""


def only(policy: str) -> tuple[Setting, ...]:
    return (Setting(policy),)


def searches(policy: str, ticks: tuple[int, ...] = (0,)) -> tuple[Setting, ...]:
    """Every scheme that ranks its frames may take its victims in a batch, or from a sample."""
    return tuple(setting for tick in ticks for setting in (
        Setting(policy, tick, 256), Setting(policy, tick, 32),
        Setting(f"{policy}:search=sample", tick)))


def filters(policy: str) -> tuple[Setting, ...]:
    return tuple(Setting(f"{policy}:filter={entries}") for entries in (64, 512))


TICKS = (100, 1000)
SCHEMES = (
    Scheme("opt", only("opt")),
    Scheme("linux", only("linux")),
    Scheme("linux, 10% more memory", only("linux"), more_memory=10),
    Scheme("linux, fenced", only("linux"), fences=True),
    Scheme("mglru", only("mglru"), reads="tables"),
    Scheme("clock", only("clock")),
    Scheme("sieve", only("sieve")),
    Scheme("s3fifo", only("s3fifo")),
    Scheme("s3fifo, fenced", only("s3fifo"), fences=True),
    Scheme("clock-pro", only("clock-pro")),
    Scheme("aging in software", searches("aging:hw=none", TICKS), sweeps=True),
    Scheme("LRU stamps, full search", only("lru"), reads="chip"),
    Scheme("LRU stamps", searches("lru"), reads="chip"),
    Scheme("LRU list", only("lru:hw=list")),
    Scheme("LRU in PTEs", searches("lru:hw=pte"), tuned_as="LRU in the TLB"),
    Scheme("LRU in the TLB", searches("lru:hw=tlb")),
    Scheme("LRU cached", searches("lru:hw=cached:every=7")),
    Scheme("LRU log", filters("lru:hw=log"), reads="log"),
    Scheme("ARC on the log", filters("arc"), reads="log", tuned_as="LRU log"),
    Scheme("aging registers", searches("aging", TICKS), reads="chip", tuned_as="aging in SRAM"),
    Scheme("aging in SRAM", searches("aging:hw=sram", TICKS), reads="chip"),
)
BY_NAME = {scheme.name: scheme for scheme in SCHEMES}
