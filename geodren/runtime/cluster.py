"""Compute tiles on a Dask cluster. Its workers read scratch files, and write nothing."""

import pickle
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from functools import lru_cache, partial
from typing import Any
from uuid import uuid4

from geodren._errors import GeodrenError, InputError, OutputError
from geodren._language import _
from geodren.runtime.cache import code_version
from geodren.runtime.workers import in_order, in_threads, tile_runner

PATIENCE_S = 30
"""How long to wait for the scheduler, or for a first worker."""


@contextmanager
def connected(address: str | None) -> Iterator[None]:
    """Within the block, `Grid.evaluate` uses the scheduler at `address`, if there is one."""
    if address is None:
        yield
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            _("A scheduler needs Dask. Install it with: pip install distributed")
        ) from None
    try:
        if not isinstance(address, str) or not address.strip():
            raise ValueError(repr(address))  # Dask would start a cluster of its own
        client = Client(address, timeout=PATIENCE_S, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(
            _(
                "No Dask scheduler answers at '{address}' ({error}). Check that it runs, and give "
                "its address as tcp://HOST:PORT.",
                address=address,
                error=error,
            )
        ) from None
    with client:
        token = tile_runner.set(partial(_run, client, address))
        try:
            yield
        finally:
            tile_runner.reset(token)


def _run(client: Any, address: str, function: Callable, items: Iterable) -> Iterator:
    import cloudpickle
    from distributed import KilledWorker
    from distributed.client import ClosedClientError

    def threads() -> int:
        client.wait_for_workers(1, timeout=PATIENCE_S)
        return max(sum(client.nthreads().values()), 1)

    def result(task: Any) -> Any:
        while True:
            try:
                return task.result(timeout=PATIENCE_S)
            except TimeoutError:
                threads()  # a slow tile is waited for, but not with no worker left

    try:
        ahead = 4 * threads()
        # A task and not scattered data, so that Dask makes it again if its worker dies.
        packed = client.submit(bytes, cloudpickle.dumps(function), key=f"function-{uuid4()}")
        tasks = (client.submit(_compute, code_version(), packed, i, pure=False) for i in items)
        yield from in_order(tasks, ahead, result)
    except OutputError as error:
        raise InputError(
            _(
                "The workers at {address} cannot read this run's scratch files. Set the "
                "environment variable GEODREN_SCRATCH to a folder that they all see at one path.",
                address=address,
            )
        ) from error
    except (ImportError, AttributeError) as error:
        raise InputError(
            _(
                "The workers at {address} need the same geodren, NumPy, SciPy and Shapely as this "
                "computer ({error}).",
                address=address,
                error=error,
            )
        ) from error
    except (OSError, CancelledError, ClosedClientError, KilledWorker) as error:
        raise GeodrenError(
            _(
                "The cluster at {address} has no workers, or has stopped ({error}). Start it "
                "again, or plan without a scheduler.",
                address=address,
                error=error,
            )
        ) from error


_unpacked = lru_cache(1)(pickle.loads)  # so a function keeps what it has solved from tile to tile


def _compute(version: str, packed: bytes, item: Any) -> Any:
    if version != code_version():
        raise ImportError(code_version())
    return in_threads(_unpacked(packed), [item])[0]
