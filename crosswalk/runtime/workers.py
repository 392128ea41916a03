"""Run batches on an executor, and give the results in order."""

import gc
import os
import pickle
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, wait
from contextlib import contextmanager
from functools import lru_cache
from itertools import chain, islice
from typing import Any, TypeVar

from crosswalk.model.errors import CrosswalkError

Item = TypeVar("Item")
Result = TypeVar("Result")

_DIED = "A worker process died, perhaps for lack of memory. Try again with fewer --jobs."


class Workers:
    """Starts processes only when there is more than one batch, so that small inputs start at once."""

    def __init__(self, jobs: int, executor: Executor | None = None) -> None:
        self._jobs = jobs
        self._executor = executor
        self._pool: Any = None

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
        items = iter(items)
        first = list(islice(items, 2)) if self._jobs > 1 or self._executor else []
        if len(first) < 2:
            yield from map(function, chain(first, items))
            return
        executor, job = self._executor or self._own_pool(), pickle.dumps(function)
        pending: deque[Future[Result]] = deque()
        try:
            for item in chain((first.pop(0) for _ in range(2)), items):
                with _interrupts_held():
                    pending.append(executor.submit(_run, job, item))
                # A short queue keeps memory flat, however fast the items come.
                while pending and (len(pending) > self._jobs + 2 or pending[0].done()):
                    yield self._result(pending.popleft())
            while pending:
                yield self._result(pending.popleft())
        except BrokenExecutor:
            raise CrosswalkError(_DIED) from None

    def close(self) -> None:
        """Stop the workers at once, whatever they are doing."""
        if self._pool is None:
            return
        processes, results = self._processes(), self._pool._result_queue
        for process in processes:
            process.kill()
        for process in processes:
            process.join()
        # The pool's thread would wait for ever on a result that a dying worker left half written.
        results._writer.close()
        self._pool.shutdown()
        self._pool = None

    def _own_pool(self) -> Executor:
        if self._pool is None:
            from concurrent.futures import ProcessPoolExecutor
            from multiprocessing import get_context

            # Forking would copy DuckDB's threads in an unknown state.
            self._pool = ProcessPoolExecutor(self._jobs, get_context("spawn"), initializer=_start_worker)
        pool: Executor = self._pool
        return pool

    def _processes(self) -> list[Any]:
        return list((self._pool._processes or {}).values()) if self._pool else []

    def _result(self, future: Future[Result]) -> Result:
        while not wait([future], timeout=0.5).done:
            if any(not process.is_alive() for process in self._processes()):
                raise CrosswalkError(_DIED)
        return future.result()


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


@lru_cache(maxsize=2)
def _function(job: bytes) -> Any:
    return pickle.loads(job)


def _run(job: bytes, item: Any) -> Any:
    return _function(job)(item)
