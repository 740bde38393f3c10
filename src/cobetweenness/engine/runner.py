"""The threads that run kernel calls, with Ctrl-C and a progress bar."""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from . import machine, memory
from .core import kernel
from .network import BATCH, Network
from .progress import Progress
from .slices import cut

if TYPE_CHECKING:
    from concurrent.futures import ThreadPoolExecutor

T = TypeVar("T")
R = TypeVar("R")
SliceTask = Callable[[kernel.Workspace, slice], R]

# Work is counted in vertices and arcs visited by one batch, at some tens of nanoseconds each.
_WORK_PER_TASK = 100_000
_WORK_WITHOUT_THREADS = 50_000
_BY_LENGTHS = 4  # a search by lengths takes about this many times the work of one by hops
# A workspace touches three doubles, a 16-bit count and a share of the steps for each vertex and
# lane, and a mask for each arc.
_BYTES_PER_LANE, _BYTES_PER_ARC = 34, 4
_TASKS_AHEAD = 4  # for each thread, so that none waits while results are taken in order


class Runner(Progress):
    """One run on one network. Leaving the `with` block stops and joins its threads.

    How work is cut into tasks never depends on the number of threads, and results come
    in task order. That is what makes them the same bit for bit.
    """

    def __init__(
        self, network: Network, n_jobs: int | None = None, progress: bool | None = None
    ) -> None:
        super().__init__(progress)
        self.network = network
        self._n_jobs = n_jobs
        self._cancelled = np.zeros(1, np.uint8)
        self._spaces: dict[Network, list[kernel.Workspace]] = {}
        self._pool: ThreadPoolExecutor | None = None

    def __exit__(self, *exception: object) -> None:
        self._cancelled[0] = 1
        if self._pool is not None:
            self._pool.shutdown(cancel_futures=True)
        super().__exit__()

    def drop_workspaces(self) -> None:
        """Free the threads' workspaces between sweeps, when the memory is needed elsewhere."""
        if self._pool is not None:
            self._spaces.clear()

    def sweep(self, n_roots: int, task: SliceTask[R], network: Network, span: int) -> Iterator[R]:
        """Call `task` on slices of the roots, which lie in `span` vertices of the network."""
        work = span * (1 + len(network.forward.heads) // len(network.original))
        # Rows of a demand are made dense a task at a time, so those tasks stay small.
        batches = 1 if network.traffic.demand.has_rows else max(1, _WORK_PER_TASK // work)
        slices = cut(n_roots, BATCH * batches)
        return self._with_progress(task, slices, network, work * -(-n_roots // BATCH))

    def batches(
        self, n_roots: int, task: SliceTask[R], network: Network, cost: int = 1
    ) -> Iterator[R]:
        """Run `sweep` with one batch per task, for tasks that hold a dense row for each root.

        `cost` says how many searches' work a root takes.
        """
        slices = cut(n_roots, BATCH)
        work = cost * len(slices) * (len(network.original) + len(network.forward.heads))
        return self._with_progress(task, slices, network, work)

    def _with_progress(
        self, task: SliceTask[R], slices: list[slice], network: Network, work: float
    ) -> Iterator[R]:
        results = self.in_workspaces(task, slices, network, work)
        for roots, result in zip(slices, results, strict=True):
            self.advance(roots.stop - roots.start)
            yield result

    def in_workspaces(
        self,
        function: Callable[[kernel.Workspace, T], R],
        tasks: Sequence[T],
        network: Network,
        work: float,
    ) -> Iterator[R]:
        """Run `map`, and give each task a workspace that no other thread uses meanwhile."""
        idle = self._spaces.setdefault(network, [])

        def run(task: T) -> R:
            try:
                space = idle.pop()
            except IndexError:
                space = kernel.Workspace(network, self._cancelled)
            result = function(space, task)
            idle.append(space)
            return result

        return self.map(run, tasks, work * (1 if network.forward.lengths is None else _BY_LENGTHS))

    def map(self, function: Callable[[T], R], tasks: Sequence[T], work: float) -> Iterator[R]:
        """Yield the results in order. Long work goes to the pool, so that Ctrl-C is noticed.

        Called from within a task, it works on that task's thread.
        """
        if work <= _WORK_WITHOUT_THREADS or threading.get_ident() != self._owner:
            yield from map(function, tasks)
            return
        pool = self._pool or self._start_pool()
        futures = (pool.submit(function, task) for task in tasks)
        ahead = deque(islice(futures, _TASKS_AHEAD * self._n_threads))
        while ahead:
            try:
                result = ahead[0].result(timeout=0.25)
            except TimeoutError:
                self.advance(0)
                continue
            ahead.popleft()
            ahead.extend(islice(futures, 1))
            self.advance(0)
            yield result

    def run(self, function: Callable[[T], None], tasks: Sequence[T], work: float) -> None:
        deque(self.map(function, tasks, work), maxlen=0)

    def _start_pool(self) -> ThreadPoolExecutor:
        from concurrent.futures import ThreadPoolExecutor

        self._n_threads = self._n_jobs or machine.usable_cpus()
        n_lanes, n_arcs = len(self.network.original) * BATCH, len(self.network.forward.heads)
        each = n_lanes * _BYTES_PER_LANE + n_arcs * _BYTES_PER_ARC
        if each * self._n_threads > memory.ALWAYS_FITS:
            self._n_threads = max(1, int(min(self._n_threads, machine.free_memory() / 2 / each)))
        self._pool = ThreadPoolExecutor(self._n_threads, "cobetweenness")
        return self._pool
