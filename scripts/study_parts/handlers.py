"""Counts the instructions of the trackers' handlers, by running examples/paging-kernel."""
import json
import shlex
import tempfile
from pathlib import Path
from typing import NamedTuple, TypedDict

from .commands import run

HERE = Path(__file__).resolve().parent
MAKEFILE = HERE.parent.parent / "examples/paging-kernel/Makefile"
MARKS = (f"{shlex.quote(str(HERE / 'handler_marks.c'))} "
         "-Wl,--wrap=start_kernel,--wrap=policy_choose,--wrap=policy_interrupt")
FEW_FRAMES, MANY_FRAMES = 8, 16


class HandlerCosts(TypedDict):
    """In instructions."""
    log_entry: float  # taking an entry of the log, and moving its frame in the list
    score: float  # reading a frame's stamp from memory, and comparing it
    score_on_chip: float  # the same, from the tracker's registers
    hardware_search: float  # asking the tracker for a victim
    clock_scan: float  # a step of the hand that finds R set, clears it and fences


class Counts(NamedTuple):
    instructions: int  # in choosing victims, and in the log's interrupts
    victims: int
    fences: int  # in the same handlers
    log_entries: int


def run_kernel(binary: Path, work: Path, policy: str, frames: int, *variables: str) -> Counts:
    with tempfile.TemporaryDirectory(dir=work) as folder:
        run(["make", "-s", "-f", MAKEFILE, "run", f"PAGEWAVE={shlex.quote(str(binary.resolve()))}",
             f"POLICY={policy}", f"FRAMES={frames}", "NUMBERS=16384", f"EXTRA_FLAGS={MARKS}",
             "OPTIONS=--json=boot.json", *variables], Path(folder))
        whole = json.loads(Path(folder, "boot.json").read_text())
    return Counts(whole["region"]["instructions"], whole["page_faults"] - frames,
                  whole["region"]["fences"], whole["tracker_writes"])


def measure_handlers(binary: Path, work: Path) -> HandlerCosts:
    """A cost for each item is a difference of two runs, in which a search's fixed cost cancels."""
    work.mkdir(parents=True, exist_ok=True)

    def in_two_memories(policy: str) -> list[Counts]:
        return [run_kernel(binary, work, policy, frames) for frames in (FEW_FRAMES, MANY_FRAMES)]

    def score(policy: str) -> float:
        few, many = (each.instructions / each.victims for each in in_two_memories(policy))
        return (many - few) / (MANY_FRAMES - FEW_FRAMES)

    search = run_kernel(binary, work, "lru", MANY_FRAMES)
    full, filtered = (run_kernel(binary, work, policy, MANY_FRAMES, "CHOOSER=list.c")
                      for policy in ("lru:hw=log", "lru:hw=log:filter=16"))
    if full.victims != search.victims:
        raise RuntimeError("the log's list is not exact LRU")
    log_entry = ((full.instructions - filtered.instructions)
                 / (full.log_entries - filtered.log_entries))
    few, many = in_two_memories("clock")
    clock_scan = ((many.instructions / many.victims - few.instructions / few.victims)
                  / (many.fences / many.victims - few.fences / few.victims))
    return {
        "log_entry": round(log_entry, 1),
        "score": round(score("lru:hw=pte"), 1),
        "score_on_chip": round(score("lru:search=os"), 1),
        "hardware_search": round(search.instructions / search.victims, 1),
        "clock_scan": round(clock_scan, 1),
    }
