"""Workers on a Dask cluster. The user's scheduler is the only address that the product ever connects to."""

import hashlib
import logging
import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any

from crosswalk.model.errors import CrosswalkError
from crosswalk.runtime.workers import Item, Result, Workers, sizes

CONNECT_SECONDS = 5
# How long a cluster may have no worker, at the start and during a run.
FIRST_WORKER_SECONDS = 10
NO_WORKER_SECONDS = 120


class ClusterWorkers(Workers):
    """Dask gives the task of a worker that dies to another. Every task may be run twice."""

    def __init__(self, client: Any, address: str, scratch: Path) -> None:
        super().__init__(sum(client.nthreads().values()), scratch, client.get_executor(pure=False))
        self._client = client
        self._address = address
        self._last_seen = time.monotonic()

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
        from distributed import KilledWorker

        try:
            yield from super().map(function, items)
        except KilledWorker:
            raise CrosswalkError("One task killed several workers in a row, perhaps for lack of memory.") from None
        except CancelledError:
            raise self._lost() from None
        except Exception:
            if self._client.status == "running":
                raise
            raise self._lost() from None

    def see(self, paths: Sequence[Path]) -> bool:
        wanted = [path.resolve() for path in paths]
        here = sizes(wanted)
        return all(there == here for there in self._client.run(sizes, wanted).values())

    def _check_alive(self) -> None:
        try:
            has_workers = self._client.status == "running" and self._client.nthreads()
        except OSError:
            raise self._lost() from None
        if self._client.status != "running":
            raise self._lost()
        if has_workers:
            self._last_seen = time.monotonic()
        elif time.monotonic() - self._last_seen > NO_WORKER_SECONDS:
            raise CrosswalkError(f"--scheduler: {self._address} has had no worker for {NO_WORKER_SECONDS} seconds.")

    def _lost(self) -> CrosswalkError:
        return CrosswalkError(f"--scheduler: the connection to {self._address} was lost.")


@contextmanager
def on_cluster(address: str, scratch: Path) -> Iterator[Workers]:
    try:
        from distributed import Client
    except ImportError:
        raise CrosswalkError("--scheduler needs Dask: pip install 'bibframe-isbdm[dask]'") from None
    # Dask would log a traceback for each fault that is told here.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL + 1)
    try:
        connect: Any = Client
        client = connect(address, timeout=CONNECT_SECONDS, set_as_default=False, direct_to_workers=False)
    except (OSError, ValueError, AssertionError) as error:
        cause = str(error).partition("\n")[0].rstrip(".")
        raise CrosswalkError(f"--scheduler: {address} cannot be reached ({cause}). Start `dask scheduler`.") from None
    try:
        _check_workers(client, address, scratch)
        yield ClusterWorkers(client, address, scratch)
    finally:
        with suppress(OSError):
            client.close(timeout=CONNECT_SECONDS)


def _check_workers(client: Any, address: str, scratch: Path) -> None:
    try:
        client.wait_for_workers(1, timeout=FIRST_WORKER_SECONDS)
    except TimeoutError:
        raise CrosswalkError(f"--scheduler: {address} has no worker. Start `dask worker {address}`.") from None
    ours, token = release(), scratch / os.urandom(8).hex()
    token.touch()
    try:
        theirs = client.run(release)
    except Exception as error:
        # Whatever a worker raises when it has no such function to call.
        theirs = {"": f"no copy of this version ({type(error).__name__})"}
    for worker, found in theirs.items():
        if found != ours:
            who = f"the worker {worker}" if worker else "a worker"
            raise CrosswalkError(
                f"--scheduler: {who} has {found}, and this machine {ours}. Install the same version on each."
            )
    for worker, shares in client.run(_can_write_beside, token).items():
        if not shares:
            raise CrosswalkError(
                f"--scheduler: the worker {worker} does not share the folder {scratch.parent}. "
                "Give --temp-dir a folder that every worker can write to, under the same path."
            )


def release() -> str:
    """All that must be the same on every machine. DuckDB's version decides the partition of a node."""
    import crosswalk

    digest = hashlib.sha256()
    for path in sorted(Path(crosswalk.__file__).parent.rglob("*.py")):
        digest.update(path.read_bytes().replace(b"\r", b""))
    libraries = ", ".join(f"{name} {version(name)}" for name in ("duckdb", "pyoxigraph", "pyshacl"))
    python = "{}.{}".format(*sys.version_info)
    return f"bibframe-isbdm {crosswalk.__version__} ({digest.hexdigest()[:8]}) on Python {python}, {libraries}"


def _can_write_beside(token: Path) -> bool:
    return token.exists() and os.access(token.parent, os.W_OK)
