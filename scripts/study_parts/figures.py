"""What the tables and charts both ask of the study's data."""
import statistics
from typing import Iterable

from .data import Cost, Data, Run
from .measure import REPEATED, REPORTED
from .programs import PROGRAMS
from .schemes import BASELINE, DISKS, MIDDLE_SHARE, SCHEMES, SHARES

QUICK, SLOW = DISKS
NAMES = [scheme.name for scheme in SCHEMES]


class Figures:
    def __init__(self, data: Data) -> None:
        self.data = data
        self.runs = {(row["scheme"], row["program"], row["share"], row["disk"], row["seed"]): row
                     for row in data["runs"]}

    def run(self, scheme: str, program: str, share: int, disk: str, seed: int = REPORTED) -> Run:
        return self.runs[scheme, program, share, disk, seed]

    def cost(self, scheme: str, frames: int) -> Cost | None:
        return next((row for row in self.data["costs"]
                     if (row["scheme"], row["frames"]) == (scheme, frames)), None)

    def time(self, scheme: str, program: str, share: int, disk: str, seed: int = REPORTED) -> float:
        """Relative to the baseline's on the same recording."""
        cycles = self.run(scheme, program, share, disk, seed)["cycles"]
        return cycles / self.run(BASELINE, program, share, disk, seed)["cycles"]

    def mean_time(self, scheme: str, disk: str, programs: Iterable[str] = PROGRAMS) -> float:
        return statistics.geometric_mean(self.time(scheme, program, share, disk)
                                         for program in programs for share in SHARES)

    def spread(self, scheme: str, program: str, disk: str) -> float:
        """How far the scheme's relative time moves between recordings, in the middle memory."""
        def moved(name: str, seed: int) -> int:
            run = self.run(name, program, MIDDLE_SHARE, QUICK, seed)
            return run["faults"] + run["writebacks"]

        # The second recording runs only on the quick disk.
        # A hard disk's time goes by the pages moved.
        first, second = (
            self.time(scheme, program, MIDDLE_SHARE, QUICK, seed) if disk == QUICK
            else moved(scheme, seed) / moved(BASELINE, seed)
            for seed in (REPORTED, REPEATED)
        )
        return abs(first - second)

    def noise(self, program: str, disk: str) -> float:
        """One pair of recordings may agree by luck, so a program is judged by its widest spread."""
        return max(self.spread(scheme, program, disk) for scheme in NAMES)
