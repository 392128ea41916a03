"""Time a command, and watch the memory and scratch space of all its processes."""

import subprocess
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

_SECONDS_BETWEEN_LOOKS = 0.1


class Measurement(NamedTuple):
    seconds: float
    memory: int
    scratch: int
    errors: str


def measure(command: Sequence[str | Path], scratch: Path, repeat: int) -> Measurement:
    """The run with the median time."""
    return sorted(_once(command, scratch) for _ in range(repeat))[repeat // 2]


def _once(command: Sequence[str | Path], scratch: Path) -> Measurement:
    memory = disk = 0
    with tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=errors) as process:
            watched = psutil.Process(process.pid)
            next_look = start + _SECONDS_BETWEEN_LOOKS
            while process.poll() is None:
                time.sleep(0.005)
                if time.perf_counter() > next_look:
                    with suppress(psutil.Error, OSError):
                        memory = max(memory, sum(p.memory_info().rss for p in (watched, *watched.children(True))))
                        disk = max(disk, sum(path.stat().st_size for path in scratch.rglob("*")))
                    next_look = time.perf_counter() + _SECONDS_BETWEEN_LOOKS
        seconds = time.perf_counter() - start
        errors.seek(0)
        said = errors.read().decode(errors="replace")
    # Exit code 1 is a verdict on the data, unless Python gave it for a crash.
    if process.returncode not in (0, 1) or (
        process.returncode and "Traceback" in said[-2000:] and "pyshacl" not in command
    ):
        raise SystemExit(f"{' '.join(map(str, command))} failed:\n{said[-2000:]}")
    return Measurement(seconds, memory, disk, said)
