"""What the study compares, and on what machine."""
from dataclasses import dataclass
from typing import NamedTuple

MACHINE = ["--machine", "skylake"]
NODE = 22
DISKS = {"compressed memory": "6us", "hard disk": "8ms"}
SHARES = (50, 75, 90)  # of a program's footprint, in per cent
MIDDLE_SHARE = 75
BASELINE = "linux"

SMALL_FRAMES = 1 << 14
MILLION_FRAMES = 1 << 20
GENERATED = "zipf:pages=1600000:skew=70:refs=6000000:writes=30:gap=50"


class Setting(NamedTuple):
    policy: str
    tick: int = 0  # references; 0 if the policy has no use for one
    batches: int = 0  # into which memory is divided; 0 for no batch

    def policy_for(self, frames: int) -> str:
        return f"{self.policy}:batch={frames // self.batches}" if self.batches else self.policy

    def options(self, frames: int) -> list[str]:
        tick = ["--tick", str(self.tick)] if self.tick else []
        return ["--frames", str(frames), "--policy", self.policy_for(frames), *tick]


@dataclass(frozen=True)
class Scheme:
    name: str
    settings: tuple[Setting, ...]  # of which tuning picks one
    # A scheme whose settings match these one for one, and which is quicker to run.
    tuned_as: str = ""


def fixed(name: str, policy: str = "") -> Scheme:
    return Scheme(name, (Setting(policy or name),))


def with_ticks(policy: str, batches: tuple[int, ...] = (0,)) -> tuple[Setting, ...]:
    return tuple(Setting(policy, tick, count)
                 for tick in (300_000, 3_000_000, 30_000_000) for count in batches)


def with_batches(policy: str) -> tuple[Setting, ...]:
    return tuple(Setting(policy, 0, count) for count in (512, 64))


def with_filters(policy: str) -> tuple[Setting, ...]:
    return tuple(Setting(f"{policy}:filter={entries}") for entries in (64, 512))


SCHEMES = (
    fixed("opt"),
    fixed("linux"),
    fixed("mglru"),
    fixed("clock"),
    fixed("sieve"),
    Scheme("aging in software", with_ticks("aging:hw=none", (512, 64))),
    fixed("LRU stamps", "lru"),
    fixed("LRU list", "lru:hw=list"),
    Scheme("LRU in PTEs", with_batches("lru:hw=pte"), tuned_as="LRU in the TLB"),
    Scheme("LRU in the TLB", with_batches("lru:hw=tlb")),
    Scheme("aging registers", with_ticks("aging")),
    Scheme("LRU cached", tuple(Setting(f"lru:hw=cached:search=sample:every={every}")
                               for every in (7, 61))),
    Scheme("LRU log", with_filters("lru:hw=log")),
    Scheme("ARC on the log", with_filters("arc"), tuned_as="LRU log"),
    Scheme("aging in SRAM", with_ticks("aging:hw=sram:search=sample")),
)
