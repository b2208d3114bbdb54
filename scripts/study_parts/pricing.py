"""Turns a run's counts into its time, by adding swap and the instructions of a real kernel."""
from dataclasses import dataclass
from typing import NamedTuple

from .data import Counts
from .handlers import HandlerCosts
from .kernels import LinuxCosts, UnitCosts
from .schemes import Scheme

CYCLES_IN_A_MICROSECOND = 4000  # on the `skylake` machine


class System(NamedTuple):
    swap: str
    transfer_us: int  # to move one page
    is_a_drive: bool = True  # which takes a request, and interrupts when it is done
    speed: int = 1  # of everything but swap
    lean_scan: bool = False  # a scanned page costs what it does in our own kernel, not in Linux

    def __str__(self) -> str:
        if self.lean_scan:
            return f"{self.swap}, lean scan"
        return self.swap if self.speed == 1 else f"{self.swap}, CPU ×{self.speed}"


COMPRESSED = System("compressed memory", 6, is_a_drive=False)
SSD = System("SSD", 80)
HARD_DISK = System("hard disk", 8000)
LEAN = COMPRESSED._replace(lean_scan=True)
SYSTEMS = (COMPRESSED, LEAN, COMPRESSED._replace(speed=5), SSD, SSD._replace(speed=5), HARD_DISK)
SHOWN = (COMPRESSED, LEAN, SSD)  # in the chart and the README
TUNED_FOR = (COMPRESSED, SSD)


def pages_moved(counts: Counts) -> int:
    return counts["faults"] + counts["writebacks"]


@dataclass(frozen=True)
class Prices:
    linux: LinuxCosts
    handlers: HandlerCosts

    def instructions(self, scheme: Scheme, counts: Counts, system: System) -> float:
        unit: UnitCosts = self.linux if system.is_a_drive else self.linux["ram_disk"]
        read = {"memory": self.handlers["score"], "chip": self.handlers["score_on_chip"],
                "log": self.handlers["log_entry"], "tables": self.linux["table_scan"]}
        scan: float = read["tables"] if scheme.sweeps else unit["scan"]
        if system.lean_scan:
            scan = read["tables"] = self.handlers["clock_scan"]
        return (counts["first_touches"] * unit["first_touch"]
                + counts["faults"] * unit["swap_in"]
                + counts["evictions"] * unit["eviction"]
                + counts["writebacks"] * unit["write_out"]
                + counts["pages_scanned"] * scan
                + counts["other_reads"] * read[scheme.reads]
                + counts["searches"] * self.handlers["hardware_search"])

    def cycles(self, scheme: Scheme, counts: Counts, system: System) -> float:
        """The CPU waits for every transfer."""
        in_os = (self.instructions(scheme, counts, system)
                 * self.linux["comparison"]["kernel"]["cycles_per_instruction"])
        return ((counts["cycles"] + in_os) / system.speed
                + pages_moved(counts) * system.transfer_us * CYCLES_IN_A_MICROSECOND)
