"""The shape of docs/study/data.json, and of the parts of pagewave's JSON that it is made from."""
from typing import TypedDict

from .handlers import HandlerCosts
from .kernels import LinuxCosts

FORMAT_VERSION = 2


class Survey(TypedDict):
    """From `pagewave inspect`."""
    references: int
    pages: int


class RunResult(TypedDict, total=False):
    """From `pagewave run`."""
    compulsory_faults: int
    capacity_faults: int
    evictions: int
    writebacks: int
    cycles: int
    scheme: dict[str, int]
    tracker_events: dict[str, int]
    energy_uj: dict[str, float] | None


class NodeCost(TypedDict):
    area_mm2: float
    mmu_mm2: float
    last_cache_mm2: float
    sram_ns: float
    logic_ns: float | None
    mmu_ns: float
    leakage_mw: dict[str, float]


class CostResult(TypedDict):
    """From `pagewave cost`."""
    state_bits: int
    node: NodeCost


class Recording(Survey):
    program: str
    hash: str


class ChosenSetting(TypedDict):
    scheme: str
    policy: str
    tick: int
    batches: int


class Cost(NodeCost):
    scheme: str
    state_bits: int


class Counts(TypedDict):
    first_touches: int
    faults: int  # that read from swap
    evictions: int
    writebacks: int
    pages_scanned: int
    other_reads: int  # by the policy
    searches: int  # on chip
    cycles: int  # without swap, and without the OS's instructions
    energy_uj: dict[str, float]  # over those cycles; empty for a scheme that cannot be built


class Run(Counts):
    scheme: str
    program: str
    share: int


class Data(TypedDict):
    format_version: int
    core_hours: float
    linux: LinuxCosts
    handlers: HandlerCosts
    recordings: list[Recording]
    settings: list[ChosenSetting]
    costs: list[Cost]
    runs: list[Run]
