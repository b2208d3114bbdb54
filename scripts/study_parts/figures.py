"""What the tables and the chart both ask of the study's data."""
import statistics
from typing import Callable

from .data import Cost, Data, Run
from .intervals import Interval, interval
from .pricing import COMPRESSED, Prices, System
from .programs import PROGRAMS
from .schemes import BASELINE, BY_NAME, SHARES

Measure = Callable[[Run], float]


class Figures:
    def __init__(self, data: Data) -> None:
        self.data = data
        self.prices = Prices(data["linux"], data["handlers"])
        self.runs = {(row["scheme"], row["program"], row["share"]): row for row in data["runs"]}
        self.trackers = [cost for cost in data["costs"] if cost["state_bits"]]

    def tracker(self, scheme: str) -> Cost | None:
        return next((row for row in self.trackers if row["scheme"] == scheme), None)

    def in_place_of_tracker(self, scheme: str) -> str:
        if scheme == "opt":
            return "cannot be built"
        return "DRAM" if BY_NAME[scheme].more_memory else "none"

    def time_on(self, system: System) -> Measure:
        return lambda run: self.prices.cycles(BY_NAME[run["scheme"]], run, system)

    def leaked(self, run: Run, part: str) -> float:
        """On compressed memory. A run reports what leaked in its own cycles alone."""
        return run["energy_uj"][part] * self.time_on(COMPRESSED)(run) / run["cycles"]

    def tracker_energy(self, run: Run) -> float:
        return run["energy_uj"]["tracker"] + self.leaked(run, "leakage_itrs_hp")

    def access_energy(self, run: Run) -> float:
        return run["energy_uj"]["tracker"] + run["energy_uj"]["all_caches_and_dram"]

    def energy(self, run: Run) -> float:
        return (self.access_energy(run) + self.leaked(run, "leakage_itrs_hp")
                + self.leaked(run, "cache_leakage_itrs_hp"))

    def ratio(self, measure: Measure, scheme: str, program: str, against: str = BASELINE) -> float:
        """Over both sizes of memory."""
        return statistics.geometric_mean(
            measure(self.runs[scheme, program, share]) / measure(self.runs[against, program, share])
            for share in SHARES)

    def over_programs(self, measure: Measure, scheme: str, against: str = BASELINE) -> Interval:
        return interval(self.ratio(measure, scheme, program, against) for program in PROGRAMS)
