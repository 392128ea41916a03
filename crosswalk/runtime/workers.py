"""Run batches on an executor, and give the results in order."""

import gc
import os
import pickle
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future, wait
from contextlib import contextmanager
from functools import lru_cache
from itertools import chain, count, islice
from pathlib import Path
from typing import Any, TypeVar

from crosswalk.model.errors import CrosswalkError

Item = TypeVar("Item")
Result = TypeVar("Result")

# A process there can wait on no more.
_MOST_ON_WINDOWS = 61
_DIED = "A worker process died, perhaps for lack of memory. Try again with fewer --jobs."


class Workers:
    """Starts processes only when there is more than one batch, so that small inputs start at once.

    Batches and results travel as files, and only their names through the pool's pipes: a pool waits for ever on a
    long message that a dying worker left half written. loky 3.7 is no cure. With results of 2 MB, it hung after
    9 of 20 kills, and with short messages the standard pool needs no help."""

    def __init__(self, jobs: int, scratch: Path, executor: Executor | None = None) -> None:
        self.jobs = min(jobs, _MOST_ON_WINDOWS) if sys.platform == "win32" and not executor else jobs
        self._executor = executor
        self._paths = (scratch / f"message-{number}" for number in count())
        self._pool: Executor | None = None
        self._processes: list[Any] = []

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
        items = iter(items)
        first = list(islice(items, 2)) if self.jobs > 1 or self._executor else []
        if len(first) < 2:
            yield from map(function, chain(first, items))
            return
        executor, job = self._executor or self._own_pool(), _send(function, next(self._paths))
        pending: deque[Future[Path]] = deque()
        try:
            for item in chain((first.pop(0) for _ in range(2)), items):
                message = _send(item, next(self._paths))
                with _interrupts_held():
                    pending.append(executor.submit(_run, job, message))
                # A short queue keeps scratch space flat, however fast the items come.
                while pending and (len(pending) > self.jobs + 2 or pending[0].done()):
                    yield self._result(pending.popleft())
            while pending:
                yield self._result(pending.popleft())
        except BrokenExecutor:
            raise CrosswalkError(_DIED) from None

    def see(self, paths: Sequence[Path]) -> bool:
        """Whether workers find these files where this process does. Those of an executor may be elsewhere."""
        wanted = [path.resolve() for path in paths]
        return self._executor is None or self._executor.submit(sizes, wanted).result() == sizes(wanted)

    def close(self) -> None:
        """Stop the workers at once, whatever they are doing."""
        if self._pool is not None:
            for process in self._processes:
                if process.pid:
                    process.kill()
            self._pool.shutdown()
            self._pool = None

    def _own_pool(self) -> Executor:
        if self._pool is None:
            from concurrent.futures import ProcessPoolExecutor
            from multiprocessing.context import SpawnContext, SpawnProcess

            def remembered(**arguments: Any) -> SpawnProcess:
                self._processes.append(SpawnProcess(**arguments))
                return self._processes[-1]  # type: ignore[no-any-return]

            # Forking would copy DuckDB's threads in an unknown state.
            context: Any = SpawnContext()
            context.Process = remembered
            self._pool = ProcessPoolExecutor(self.jobs, context, initializer=_start_worker)
        return self._pool

    def _result(self, future: Future[Path]) -> Any:
        # The pool can miss the death of a worker that it has only just started.
        while not wait([future], timeout=0.5).done:
            self._check_alive()
        path = future.result()
        result = pickle.loads(path.read_bytes())
        path.unlink()
        path.with_suffix("").unlink()
        return result

    def _check_alive(self) -> None:
        if any(process.exitcode is not None for process in self._processes):
            raise CrosswalkError(_DIED)


def sizes(paths: Sequence[Path]) -> list[int | None]:
    return [path.stat().st_size if path.is_file() else None for path in paths]


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A worker started now inherits this, so Ctrl-C cannot reach it before it is ready to ignore it."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def collect_garbage_seldom() -> None:
    """A run makes millions of small objects and hardly any cycles, so Python's frequent searches find nothing."""
    gc.set_threshold(100_000)


def _start_worker() -> None:
    """Leave Ctrl-C to the main process, and do not outlive it."""
    from multiprocessing import parent_process

    def follow_parent() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    collect_garbage_seldom()
    threading.Thread(target=follow_parent, daemon=True).start()


def _send(message: object, path: Path) -> Path:
    partial = path.with_name(f".{os.urandom(6).hex()}")
    partial.write_bytes(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))
    return partial.replace(path)


@lru_cache(maxsize=2)
def _function(job: Path) -> Any:
    return pickle.loads(job.read_bytes())


def _run(job: Path, message: Path) -> Path:
    return _send(_function(job)(pickle.loads(message.read_bytes())), message.with_suffix(".result"))
