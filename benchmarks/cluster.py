"""A Dask cluster of processes on this machine, and the CPU time that it takes."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import psutil


@contextmanager
def local_cluster(folder: Path) -> Iterator[tuple[str, Callable[[], float]]]:
    """Its address, and a clock of the CPU seconds of its scheduler and workers."""
    import distributed

    start: Any = distributed.LocalCluster
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    with start(threads_per_worker=1, local_directory=folder, **local) as cluster:
        processes = [psutil.Process(), *psutil.Process().children(recursive=True)]
        yield cluster.scheduler_address, lambda: sum(sum(process.cpu_times()[:2]) for process in processes)
