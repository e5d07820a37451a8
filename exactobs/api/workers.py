"""Runs independent tasks here, in local processes or on a Dask cluster.

Results come in the order of the tasks, so they do not depend on the number of workers. The
tasks of a lost worker are run again, and here if a cluster has no worker left.
"""

from __future__ import annotations

import logging
import multiprocessing
import os
import signal
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import BrokenExecutor, CancelledError, Future, ProcessPoolExecutor
from itertools import islice
from typing import Any, Protocol, TypeVar

from ..errors import InputError
from ..messages import plain
from ..processes import end_with_parent

T = TypeVar("T")
R = TypeVar("R")

_PATIENCE_SECONDS = 5.0
"""How long a cluster may be without workers; Dask restarts one in less."""


class _Workers(Protocol):
    width: int
    losses: tuple[type[BaseException], ...]

    def submit(self, work: Callable[[Any], Any], task: Any) -> Any: ...

    def result(self, future: Any) -> Any: ...

    def close(self) -> None: ...


def _prepare_process(parent: int) -> None:
    """Interrupts are left to the parent, and the process does not outlive it."""
    end_with_parent(parent)
    signal.signal(signal.SIGINT, signal.SIG_IGN)


class _Processes:
    losses: tuple[type[BaseException], ...] = (BrokenExecutor, CancelledError)

    def __init__(self, jobs: int) -> None:
        self.width, self._others = jobs, set(multiprocessing.active_children())
        self._pool = self._start()

    def _start(self) -> ProcessPoolExecutor:
        context = multiprocessing.get_context("spawn")
        return ProcessPoolExecutor(self.width, context, _prepare_process, (os.getpid(),))

    def submit(self, work: Callable[[Any], Any], task: Any) -> Future[Any]:
        try:
            return self._pool.submit(work, task)
        except BrokenExecutor:
            self._pool.shutdown()
            self._pool = self._start()
            return self._pool.submit(work, task)

    def result(self, future: Any) -> Any:
        return future.result()

    def close(self) -> None:
        for process in set(multiprocessing.active_children()) - self._others:
            process.kill()
        self._pool.shutdown()


class _Cluster:
    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError('--scheduler needs Dask: pip install "dask[distributed]"') from None
        dask: Any = distributed
        self.losses: tuple[type[BaseException], ...] = (dask.KilledWorker, CancelledError, OSError)
        try:
            self._client = dask.Client(address, timeout=10, set_as_default=False)
            self._client.wait_for_workers(1, timeout=60)
        except (OSError, ValueError, RuntimeError) as error:
            raise InputError(f"scheduler {plain(address)}: {plain(error, 200)}") from None
        self.width = max(sum(self._client.nthreads().values()), os.cpu_count() or 1)
        self._address, self._abandoned = address, False

    def submit(self, work: Callable[[Any], Any], task: Any) -> Any:
        if self._client.status != "running":
            self._abandon("it is gone")
        return None if self._abandoned else self._client.submit(work, task, pure=False)

    def result(self, future: Any) -> Any:
        """Dask itself would wait for ever for a new worker."""
        last_seen = time.monotonic()
        while not self._abandoned:
            try:
                return future.result(timeout=1)
            except TimeoutError:
                if future.status == "error":  # the task itself raised it
                    raise
            if self._client.status != "running":
                self._abandon("it is gone")
            elif self._client.nthreads():
                last_seen = time.monotonic()
            elif time.monotonic() - last_seen > _PATIENCE_SECONDS:
                self._abandon("it has no worker left")
        raise CancelledError

    def _abandon(self, cause: str) -> None:
        if not self._abandoned:
            message = "exactobs: scheduler %s: %s; finishing locally"
            logging.getLogger("exactobs").warning(message, plain(self._address), cause)
        self._abandoned = True

    def close(self) -> None:
        self._client.close()


def results(
    work: Callable[[T], R], tasks: Iterable[T], jobs: int = 1, scheduler: str | None = None
) -> Generator[R, None, None]:
    """`work` is a module's function. Close the generator to stop the workers early."""
    if scheduler is None and jobs == 1:
        yield from map(work, tasks)
        return
    workers: _Workers = _Processes(jobs) if scheduler is None else _Cluster(scheduler)
    supply, running = iter(tasks), deque[tuple[T, Any]]()
    try:
        while True:
            for task in islice(supply, 4 * workers.width - len(running)):
                running.append((task, workers.submit(work, task)))
            if not running:
                return
            task, future = running.popleft()
            try:
                result = workers.result(future)
            except workers.losses:
                result = work(task)
            yield result
    finally:
        workers.close()
