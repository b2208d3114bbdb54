"""The study's stages: it records, measures the kernels, tunes, costs and runs."""
import hashlib
import json
import os
import statistics
import subprocess
import tempfile
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import NamedTuple, cast

from .commands import run
from .data import FORMAT_VERSION, Cost, CostResult, Counts, Data, Recording, Run, RunResult, Survey
from .handlers import HandlerCosts, measure_handlers
from .jobs import Jobs, Shard
from .kernels import LinuxCosts, measure_linux
from .pricing import TUNED_FOR, Prices
from .programs import FOR_TUNING, PROGRAMS, Program
from .schemes import (BY_NAME, GENERATED, MACHINE, MILLION_FRAMES, NODE, SCHEMES, SHARES,
                      UNPRICED, Scheme, Setting)

# Valgrind shows `rep movsb` a byte at a time, so the C library is told not to use it.
ENVIRONMENT = {
    "PATH": "/usr/bin:/bin",
    "LC_ALL": "C",
    "PYTHONHASHSEED": "0",
    "PERL_HASH_SEED": "0",
    "OMP_NUM_THREADS": "1",
    "GLIBC_TUNABLES": ":".join(f"glibc.cpu.x86_rep_{name}_threshold=1000000000"
                               for name in ("movsb", "stosb")),
}


class Point(NamedTuple):
    program: str  # or "generated"
    share: int
    scheme: Scheme
    setting: Setting


def trace_name(program: str) -> str:
    return program.replace(", ", "-") + ".pwt"


@dataclass
class Study:
    binary: Path
    work: Path
    shard: Shard

    @cached_property
    def results(self) -> Path:
        """Another binary has another folder, so that no table mixes the results of two."""
        return self.work / f"results-{hashlib.sha256(self.binary.read_bytes()).hexdigest()[:16]}"

    def pagewave(self, *arguments: str, environment: dict[str, str] | None = None) -> str:
        """The JSON of its result."""
        done = run([self.binary, *arguments, "--json"], self.work, environment)
        return done.stdout.splitlines()[0]

    def record(self, name: str, program: Program) -> Recording:
        trace = self.work / trace_name(name)
        cache = {name: os.environ[name] for name in ("HOME", "PAGEWAVE_CACHE", "XDG_CACHE_HOME")
                 if name in os.environ}
        with tempfile.TemporaryDirectory() as folder:
            command = program.prepare(Path(folder))
            done = subprocess.run([self.binary, "record", "-o", trace, "--", *command], cwd=folder,
                                  env=ENVIRONMENT | cache, stdout=subprocess.DEVNULL,
                                  stderr=subprocess.PIPE, text=True, check=False)
        if f"exited with status {program.status}." not in done.stderr:
            raise RuntimeError(f"recording {name}: {done.stderr}")
        survey: Survey = json.loads(self.pagewave("inspect", trace.name))
        return {"program": name, "references": survey["references"], "pages": survey["pages"],
                "hash": hashlib.sha256(trace.read_bytes()).hexdigest()}

    def record_all(self) -> list[Recording]:
        return self.shard.stage("recording", self.work / "recordings", {
            name: partial(self.record, name, program)
            for name, program in (PROGRAMS | FOR_TUNING).items()
        })

    def measure_kernels(self) -> tuple[LinuxCosts, HandlerCosts]:
        [linux] = self.shard.stage("booting Linux", self.results, {
            "linux": partial(measure_linux, self.binary, self.work)})
        [handlers] = self.shard.stage("booting our kernel", self.results, {
            "handlers": partial(measure_handlers, self.binary, self.work)})
        return linux, handlers

    def simulate(self, arguments: list[str]) -> Counts:
        # Energy needs no synthesis, which could take minutes a run. So Yosys is out of reach.
        result: RunResult = json.loads(self.pagewave(
            "run", *arguments, "--engine", "fast", "--cost", environment={"PATH": str(self.work)}))
        scheme, tracker = result["scheme"], result.get("tracker_events", {})
        energy = result["energy_uj"] or {}
        return {
            "first_touches": result["compulsory_faults"],
            "faults": result["capacity_faults"],
            "evictions": result["evictions"],
            "writebacks": result["writebacks"],
            "pages_scanned": scheme["pages_scanned"],
            "other_reads":
                scheme["memory_reads"] - scheme["pages_scanned"] + tracker.get("reads", 0),
            "searches": tracker.get("searches", 0),
            "cycles": result["cycles"],
            "energy_uj": {part: round(amount, 1) for part, amount in energy.items()
                          if part not in ("added_caches", "added_dram", "scheme")},
        }

    def run_points(self, title: str, points: list[Point],
                   recordings: list[Recording]) -> dict[Point, Counts]:
        recorded = {row["program"]: row for row in recordings}
        jobs: Jobs[Counts] = {}
        for point in points:
            if point.program == "generated":
                source, frames, version = GENERATED, MILLION_FRAMES, ""
            else:
                row = recorded[point.program]
                source, version = [trace_name(point.program)], row["hash"]
                frames = row["pages"] * point.share * (100 + point.scheme.more_memory) // 10_000
            fence = [] if point.scheme.fences else ["--lazy-fence"]
            arguments = [*source, *MACHINE, *fence, *UNPRICED, "--node", str(NODE),
                         *point.setting.options(frames)]
            jobs[" ".join([version, *arguments])] = partial(self.simulate, arguments)
        return dict(zip(points, self.shard.stage(title, self.results, jobs), strict=True))

    def try_settings(self, recordings: list[Recording]) -> dict[Point, Counts]:
        return self.run_points("tuning", [
            Point(program, min(SHARES), scheme, setting)
            for scheme in SCHEMES if len(scheme.settings) > 1 and not scheme.tuned_as
            for setting in scheme.settings for program in FOR_TUNING
        ], recordings)

    def cost(self, name: str, setting: Setting) -> Cost:
        arguments = ["--frames", str(MILLION_FRAMES), "--node", str(NODE), "--jobs", "1",
                     "--policy", setting.policy_for(MILLION_FRAMES)]
        cost: CostResult = json.loads(self.pagewave("cost", *MACHINE, *arguments))["cost"]
        # Debian 12's mypy cannot follow ** into a TypedDict.
        return cast(Cost, {"scheme": name, "state_bits": cost["state_bits"], **cost["node"]})

    def measure(self) -> Data:
        """The study's summary data."""
        recordings = self.record_all()
        linux, handlers = self.measure_kernels()
        trials = self.try_settings(recordings)
        chosen = {scheme: best_setting(scheme, trials, Prices(linux, handlers))
                  for scheme in SCHEMES}
        costs: list[Cost] = self.shard.stage("costing", self.results, {
            f"{scheme.name} {setting} {NODE}": partial(self.cost, scheme.name, setting)
            for scheme, setting in chosen.items() if scheme.name != "opt"
        })
        points = [Point(program, share, scheme, setting) for program in PROGRAMS
                  for share in SHARES for scheme, setting in chosen.items()]
        points += [Point("generated", 0, scheme, setting)
                   for scheme, setting in chosen.items() if not scheme.more_memory]
        runs = self.run_points("running", points, recordings)
        return {
            "format_version": FORMAT_VERSION,
            "core_hours": round(self.shard.host_seconds / 3600, 2),
            "linux": linux,
            "handlers": handlers,
            "recordings": recordings,
            "settings": [{"scheme": scheme.name, "policy": setting.policy, "tick": setting.tick,
                          "batches": setting.batches} for scheme, setting in chosen.items()],
            "costs": costs,
            "runs": [cast(Run, {"scheme": point.scheme.name, "program": point.program,
                                "share": point.share, **counts})
                     for point, counts in runs.items()],
        }


def best_setting(scheme: Scheme, trials: dict[Point, Counts], prices: Prices) -> Setting:
    if len(scheme.settings) == 1:
        return scheme.settings[0]
    tried = BY_NAME[scheme.tuned_as or scheme.name]
    means = [statistics.geometric_mean(
                 prices.cycles(tried, trials[Point(program, min(SHARES), tried, setting)], system)
                 for program in FOR_TUNING for system in TUNED_FOR)
             for setting in tried.settings]
    return scheme.settings[means.index(min(means))]
