"""Records, tunes and runs. Each finished job leaves a file, from which a killed study goes on."""
import hashlib
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Callable, Mapping, NamedTuple, TypeVar, cast

from .data import FORMAT_VERSION, Cost, CostResult, Data, Outcome, Recording, Run, RunResult, Survey
from .programs import PROGRAMS
from .schemes import (DISKS, GENERATED, MACHINE, MIDDLE_SHARE, MILLION_FRAMES, NODE, SCHEMES,
                      SHARES, SMALL_FRAMES, Setting)

REPORTED, REPEATED, FOR_TUNING = 1, 2, 3  # the seeds of each program's three recordings
# Valgrind shows `rep movsb` a byte at a time, so the C library is told not to use it.
ENVIRONMENT = {
    "PATH": "/usr/bin:/bin",
    "LC_ALL": "C",
    "PYTHONHASHSEED": "0",
    "GLIBC_TUNABLES": ":".join(f"glibc.cpu.x86_rep_{name}_threshold=1000000000"
                               for name in ("movsb", "stosb")),
}

Result = TypeVar("Result", bound=Mapping[str, object])
Jobs = dict[str, Callable[[], Result]]


class Point(NamedTuple):
    program: str  # or "generated"
    seed: int
    share: int
    disk: str
    setting: Setting


def write_atomically(path: Path, text: str) -> None:
    temporary = path.with_name(f"{path.name}.{os.getpid()}.tmp")
    temporary.write_text(text)
    temporary.replace(path)


@dataclass
class Study:
    binary: Path
    work: Path
    shard: int  # from 0
    shards: int
    host_seconds: float = 0  # that the jobs of the finished stages took, in all shards

    def pagewave(self, *arguments: str) -> str:
        """The JSON of its result."""
        done = subprocess.run([self.binary, *arguments, "--json"], cwd=self.work,
                              capture_output=True, text=True, check=False)
        if done.returncode != 0:
            raise RuntimeError(f"pagewave {' '.join(arguments)}: {done.stderr}")
        return done.stdout.splitlines()[0]

    def stage(self, title: str, jobs: Jobs[Result]) -> list[Result]:
        """Runs this shard's share of the jobs that have no result yet, and returns all results."""
        build = hashlib.sha256(self.binary.read_bytes()).hexdigest()[:16]
        folder = self.work / ("recordings" if title == "recording" else f"results-{build}")
        folder.mkdir(parents=True, exist_ok=True)
        paths = {name: folder / f"{hashlib.sha256(name.encode()).hexdigest()[:24]}.json"
                 for name in jobs}
        mine = [name for name in list(jobs)[self.shard::self.shards] if not paths[name].exists()]

        def run(name: str) -> None:
            start = time.monotonic()
            result = dict(jobs[name]())
            result["host_seconds"] = time.monotonic() - start
            write_atomically(paths[name], json.dumps(result))

        pool = ThreadPoolExecutor(len(os.sched_getaffinity(0)))
        try:
            for count, _ in enumerate(pool.map(run, mine), 1):
                print(f"{title}: {count} of {len(mine)}", file=sys.stderr, flush=True)
        finally:
            pool.shutdown(cancel_futures=True)
        if not all(path.exists() for path in paths.values()):
            print(f"This shard's {title} is done. Run it again when the other shards' is.",
                  file=sys.stderr)
            sys.exit(0)
        results = [json.loads(path.read_text()) for path in paths.values()]
        self.host_seconds += sum(result.pop("host_seconds") for result in results)
        return results

    def record(self, program: str, seed: int) -> Recording:
        trace = self.work / f"{program}-{seed}.pwt"
        cache = {name: os.environ[name] for name in ("HOME", "PAGEWAVE_CACHE", "XDG_CACHE_HOME")
                 if name in os.environ}
        with tempfile.TemporaryDirectory() as folder:
            command = PROGRAMS[program](random.Random(seed), Path(folder))
            subprocess.run([self.binary, "record", "-o", trace, "--", *command], cwd=folder,
                           env=ENVIRONMENT | cache, stdout=subprocess.DEVNULL, check=True)
        survey: Survey = json.loads(self.pagewave("inspect", trace.name))
        return {"program": program, "seed": seed, "references": survey["references"],
                "pages": survey["pages"], "hash": hashlib.sha256(trace.read_bytes()).hexdigest()}

    def simulate(self, arguments: list[str]) -> Outcome:
        result: RunResult = json.loads(self.pagewave(
            "run", *arguments, *MACHINE, "--engine", "fast", "--cost", "--node", str(NODE)))
        energy = result["energy_uj"] or {}
        return {
            "faults": result["capacity_faults"],
            "writebacks": result["writebacks"],
            "cycles": result["cycles"],
            "energy_uj": {part: round(amount, 1) for part, amount in energy.items()},
        }

    def run_points(self, title: str, points: list[Point],
                   recordings: list[Recording]) -> dict[Point, Outcome]:
        recorded = {(row["program"], row["seed"]): row for row in recordings}
        jobs: Jobs[Outcome] = {}
        for point in points:
            if point.program == "generated":
                source = ["--workload", f"{GENERATED}:seed={point.seed}"]
                frames, version = MILLION_FRAMES, ""
            else:
                row = recorded[point.program, point.seed]
                source = [f"{point.program}-{point.seed}.pwt"]
                frames, version = row["pages"] * point.share // 100, row["hash"]
            arguments = [*source, "--disk-latency", DISKS[point.disk],
                         *point.setting.options(frames)]
            name = " ".join([version, *MACHINE, str(NODE), *arguments])
            jobs[name] = partial(self.simulate, arguments)
        return dict(zip(points, self.stage(title, jobs), strict=True))

    def tune(self, recordings: list[Recording]) -> dict[tuple[str, str], Setting]:
        """For each scheme and disk, the best setting on recordings that are not reported."""
        quick, slow = DISKS
        trials = {
            setting: [Point(name, FOR_TUNING, MIDDLE_SHARE, quick, setting) for name in PROGRAMS]
            for scheme in SCHEMES if len(scheme.settings) > 1 and not scheme.tuned_as
            for setting in scheme.settings
        }
        points = [point for each in trials.values() for point in each]
        results = self.run_points("tuning", points, recordings)
        # A hard disk's time goes by the pages that it moves, so one run serves both disks.
        costs: dict[str, Callable[[Outcome], float]] = {
            quick: lambda row: row["cycles"],
            slow: lambda row: row["faults"] + row["writebacks"],
        }
        by_name = {scheme.name: scheme for scheme in SCHEMES}
        chosen = {}
        for scheme in SCHEMES:
            for disk, cost in costs.items():
                tried = by_name[scheme.tuned_as or scheme.name].settings
                means = [statistics.geometric_mean(cost(results[each]) for each in trials[setting])
                         if len(tried) > 1 else 0 for setting in tried]
                chosen[scheme.name, disk] = scheme.settings[means.index(min(means))]
        return chosen

    def cost(self, name: str, setting: Setting, frames: int) -> Cost:
        arguments = ["--frames", str(frames), "--policy", setting.policy_for(frames),
                     "--node", str(NODE), "--jobs", "1"]
        cost: CostResult = json.loads(self.pagewave("cost", *MACHINE, *arguments))["cost"]
        # Debian 12's mypy cannot follow ** into a TypedDict.
        return cast(Cost, {"scheme": name, "policy": setting.policy, "frames": frames,
                           "state_bits": cost["state_bits"], **cost["node"]})

    def measure(self) -> Data:
        """The study's summary data."""
        recordings: list[Recording] = self.stage("recording", {
            f"{program} {seed}": partial(self.record, program, seed)
            for seed in (REPORTED, REPEATED, FOR_TUNING) for program in PROGRAMS
        })
        chosen = self.tune(recordings)
        quick = next(iter(DISKS))
        costs: list[Cost] = self.stage("costing", {
            f"{name} {setting} {frames} {NODE}": partial(self.cost, name, setting, frames)
            for (name, disk), setting in chosen.items() if disk == quick and name != "opt"
            for frames in (SMALL_FRAMES, MILLION_FRAMES)
        })
        inputs = [(program, REPORTED, share) for share in SHARES for program in PROGRAMS]
        inputs += [(program, REPEATED, MIDDLE_SHARE) for program in PROGRAMS]
        inputs += [("generated", REPORTED, 0)]
        names = {Point(*each, disk, setting): name
                 for each in inputs for (name, disk), setting in chosen.items()
                 if each[1] == REPORTED or disk == quick}
        results = self.run_points("running", list(names), recordings)
        return {
            "format_version": FORMAT_VERSION,
            "core_hours": round(self.host_seconds / 3600, 2),
            "recordings": recordings,
            "settings": [{"scheme": name, "disk": disk, "policy": setting.policy,
                          "tick": setting.tick, "batches": setting.batches}
                         for (name, disk), setting in chosen.items()],
            "costs": costs,
            "runs": [cast(Run, {"scheme": names[point], "program": point.program,
                                "seed": point.seed, "share": point.share, "disk": point.disk,
                                **outcome})
                     for point, outcome in results.items()],
        }
