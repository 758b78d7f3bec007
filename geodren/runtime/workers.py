"""Run many pieces of work side by side, and take their results in order."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from functools import cache
from itertools import chain, islice
from typing import Any

from threadpoolctl import ThreadpoolController

Runner = Callable[[Callable[[Any], Any], Iterable], Iterator]

_libraries = cache(ThreadpoolController)  # finding them takes milliseconds


def cores() -> int:
    allowed = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else ()
    return min(len(allowed) or os.cpu_count() or 1, 16)


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Keep BLAS from threading, which slows small work and changes its rounding."""
    with _libraries().limit(limits=1):
        yield


def map_in_threads(function: Callable[[Any], Any], items: Iterable, most: int = 16) -> Iterator:
    """Yield `function` of each item, computed in at most `most` threads a little ahead of need."""
    items, threads = iter(items), min(cores(), most)
    first = list(islice(items, 2))
    # The items fill the cores; BLAS threads on top of them would only contend.
    with one_blas_thread():
        if len(first) < 2 or threads < 2:
            yield from map(function, chain(first, items))
            return
        with ThreadPoolExecutor(threads) as pool:
            tasks = (pool.submit(copy_context().run, function, i) for i in chain(first, items))
            yield from in_order(tasks, 4 * threads, lambda task: task.result())


def in_threads(function: Callable[[Any], Any], items: Iterable, most: int = 16) -> list:
    return list(map_in_threads(function, items, most))


def in_order(tasks: Iterator, ahead: int, result: Callable[[Any], Any]) -> Iterator:
    """Yield the results of futures, which start as they are drawn from `tasks`."""
    started = deque(islice(tasks, ahead))
    try:
        while started:
            found = result(started.popleft())
            started.extend(islice(tasks, 1))
            yield found
    finally:
        for task in started:
            task.cancel()


tile_runner: ContextVar[Runner] = ContextVar("tile_runner", default=map_in_threads)
"""What computes the tiles of `Grid.evaluate`: threads, unless a cluster takes their place."""
