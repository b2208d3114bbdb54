"""The geometric mean of some ratios, and how far it can be trusted."""
import math
import statistics
from functools import cache
from typing import Iterable, NamedTuple

CONFIDENCE = 0.95


class Interval(NamedTuple):
    mean: float
    low: float
    high: float

    def excludes_one(self) -> bool:
        return not self.low <= 1 <= self.high


@cache
def student_t(freedom: int) -> float:
    """The t within which CONFIDENCE of Student's distribution lies, by adding up its density."""
    step = 1e-4
    peak = math.gamma((freedom + 1) / 2) / math.gamma(freedom / 2) / math.sqrt(freedom * math.pi)
    t, within = 0.0, 0.0
    while within < CONFIDENCE:
        within += 2 * step * peak * (1 + (t + step / 2) ** 2 / freedom) ** (-(freedom + 1) / 2)
        t += step
    return t


def interval(ratios: Iterable[float]) -> Interval:
    logs = [math.log(ratio) for ratio in ratios]
    mean = statistics.fmean(logs)
    margin = student_t(len(logs) - 1) * statistics.stdev(logs) / math.sqrt(len(logs))
    return Interval(math.exp(mean), math.exp(mean - margin), math.exp(mean + margin))
