"""Runs another program, and stops the study with what it said if it fails."""
import subprocess
from pathlib import Path
from typing import Sequence


def run(command: Sequence[str | Path], folder: Path,
        environment: dict[str, str] | None = None) -> subprocess.CompletedProcess[str]:
    done = subprocess.run(command, cwd=folder, env=environment, stdin=subprocess.DEVNULL,
                          capture_output=True, text=True, errors="replace", check=False)
    if done.returncode != 0:
        raise RuntimeError(f"{' '.join(map(str, command))}: {done.stdout[-2000:]}{done.stderr}")
    return done
