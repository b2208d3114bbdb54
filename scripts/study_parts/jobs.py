"""Runs jobs on every core. Each finished job leaves a file, from which a killed study goes on."""
import hashlib
import json
import os
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Mapping, TypeVar

Result = TypeVar("Result", bound=Mapping[str, object])
Jobs = dict[str, Callable[[], Result]]  # a job's name holds all that its result depends on


def write_atomically(path: Path, text: str) -> None:
    temporary = path.with_name(f"{path.name}.{os.getpid()}.tmp")
    temporary.write_text(text)
    temporary.replace(path)


@dataclass
class Shard:
    index: int  # from 0
    count: int
    host_seconds: float = 0  # that the jobs of the finished stages took, in all shards

    def stage(self, title: str, folder: Path, jobs: Jobs[Result]) -> list[Result]:
        """Runs this shard's share of the jobs that have no result yet, and returns all results."""
        folder.mkdir(parents=True, exist_ok=True)
        paths = {name: folder / f"{hashlib.sha256(name.encode()).hexdigest()[:24]}.json"
                 for name in jobs}
        mine = [name for name in list(jobs)[self.index::self.count] if not paths[name].exists()]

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
