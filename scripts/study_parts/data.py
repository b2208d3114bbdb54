"""The shape of docs/study/data.json, and of the parts of pagewave's JSON that it is made from."""
from typing import TypedDict

FORMAT_VERSION = 1


class Survey(TypedDict):
    """From `pagewave inspect`."""
    references: int
    pages: int


class RunResult(TypedDict):
    """From `pagewave run`."""
    capacity_faults: int
    writebacks: int
    cycles: int
    energy_uj: dict[str, float] | None


class NodeCost(TypedDict):
    area_mm2: float
    last_cache_mm2: float
    share_of_mmu: float
    share_of_last_cache: float
    sram_ns: float
    logic_ns: float | None
    clock_ns: float
    meets_clock: bool | None
    leakage_mw: dict[str, float]


class CostResult(TypedDict):
    """From `pagewave cost`."""
    state_bits: int
    node: NodeCost


class Recording(Survey):
    program: str
    seed: int
    hash: str


class ChosenSetting(TypedDict):
    scheme: str
    disk: str
    policy: str
    tick: int
    batches: int


class Cost(NodeCost):
    scheme: str
    policy: str
    frames: int
    state_bits: int


class Outcome(TypedDict):
    faults: int
    writebacks: int
    cycles: int
    energy_uj: dict[str, float]  # empty for a scheme that cannot be built


class Run(Outcome):
    scheme: str
    program: str
    seed: int
    share: int
    disk: str


class Data(TypedDict):
    format_version: int
    core_hours: float
    recordings: list[Recording]
    settings: list[ChosenSetting]
    costs: list[Cost]
    runs: list[Run]
