"""Running a batch's queries on Dask workers."""

import importlib.util
import threading
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import cast

from distributed import Client, Future, Reschedule, Worker, WorkerPlugin, get_worker

from tmda.analysis.itinerary import Itinerary
from tmda.errors import InputError
from tmda.graph import Graph
from tmda.result import Result
from tmda.solving.solver import Settings, solve_checked

_CONNECT_SECONDS = 10


class _Batch(WorkerPlugin):
    """Carries the graph. Dask sends a plugin once to each worker, even to one that joins later."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings

    def setup(self, worker: Worker) -> None:
        self.over = threading.Event()

    def teardown(self, worker: Worker) -> None:
        self.over.set()  # Dask cannot stop a task that is running


def _solve_on_worker(batch_name: str, itinerary: Itinerary) -> Result:
    batch = cast(_Batch, get_worker().plugins[batch_name])
    result = solve_checked(batch.settings, itinerary, threads=1, cancel=batch.over)
    if result.status == "cancelled":
        raise Reschedule  # the worker is closing, so another must take over
    # Paths that are not written out would bring the graph with them.
    front = result.front.take(range(len(result.front)))
    return replace(result, graph=cast(Graph, None), front=front)


@contextmanager
def connected(settings: Settings, address: str) -> Iterator[Callable[[Itinerary], Future]]:
    """Gives a function that submits a query."""
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at {address!r} ({error}). Check the address."
        ) from None
    name = f"tmda-{uuid.uuid4().hex}"
    with client:
        _check_that_tmda_is_installed(client)
        without_map = replace(settings.graph, coordinates=None, shapes=None, streets=None)
        client.register_plugin(_Batch(replace(settings, graph=without_map)), name=name)
        try:
            yield lambda ends: client.submit(_solve_on_worker, name, ends, pure=False)
        finally:
            with suppress(OSError):  # the scheduler may be gone
                client.unregister_worker_plugin(name)


def _check_that_tmda_is_installed(client: Client) -> None:
    """The scheduler needs it too, since it unpacks each task on the way to a worker."""

    def has_tmda() -> bool:  # Dask sends a nested function whole, so it runs without tmda
        return importlib.util.find_spec("tmda") is not None

    lacking = [f"the worker at {worker}" for worker, has in client.run(has_tmda).items() if not has]
    if not client.run_on_scheduler(has_tmda):
        lacking.insert(0, "the scheduler")
    if lacking:
        raise InputError(
            f"tmda is not installed on {' and '.join(lacking)}. Install the same version on the "
            "Dask scheduler and on every worker, and start them again."
        )
