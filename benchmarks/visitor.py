"""A visitor that speaks Streamlit's protocol. Many real browsers would measure only themselves."""

import asyncio
import json
import time
from collections.abc import AsyncIterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager, closing
from http.client import HTTPConnection
from typing import Any
from urllib.parse import urlsplit

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import ClientConnection, connect

_CONNECTIONS = 6  # what a browser opens to one server


class Visitor:
    """`open`, `act` and `poll` return the seconds until the page had been sent in full."""

    def __init__(self, connection: ClientConnection) -> None:
        self._connection = connection
        self._place = ClientState()
        self._fragment = ""
        self.elements: list[tuple[str, Any]] = []
        self.received = bytearray()

    async def open(self, page: str, query: str = "") -> float:
        self._place = ClientState(page_name=page, query_string=query)
        return await self._run()

    async def act(self, *changes: WidgetState) -> float:
        return await self._run(widget_states={"widgets": changes})

    async def poll(self) -> float:
        """What a browser does for a fragment that refreshes itself."""
        return await self._run(fragment_id=self._fragment, is_auto_rerun=True)

    async def tell_component(self, name: str, state: dict[str, Any]) -> float:
        """What a component in a fragment does when it sets its state."""
        widgets = [WidgetState(id=self.component(name).id, json_value=json.dumps(state))]
        return await self._run(fragment_id=self._fragment, widget_states={"widgets": widgets})

    def component(self, name: str) -> Any:
        components = (one for kind, one in self.elements if kind == "bidi_component")
        return next(one for one in components if one.component_name == name)

    def widgets(self, kind: str, label: str = "") -> list[Any]:
        return [w for k, w in self.elements if k == kind and w.label.startswith(label)]

    def change(self, kind: str, label: str, **value: Any) -> WidgetState:
        return WidgetState(id=self.widgets(kind, label)[0].id, **value)

    async def click(self, label: str, *changes: WidgetState) -> float:
        return await self.act(*changes, self.change("button", label, trigger_value=True))

    async def _run(self, **state: Any) -> float:
        request = BackMsg(rerun_script=ClientState(**state))
        request.rerun_script.MergeFrom(self._place)
        start = time.perf_counter()
        await self._connection.send(request.SerializeToString())
        while True:
            data = await self._connection.recv(decode=False)
            self.received += data
            message = ForwardMsg.FromString(data)
            match message.WhichOneof("type"):
                case "new_session":
                    self.elements = []
                case "auto_rerun":
                    self._fragment = message.auto_rerun.fragment_id
                case "page_info_changed":
                    self._place.query_string = message.page_info_changed.query_string
                case "delta" if kind := message.delta.new_element.WhichOneof("type"):
                    element = getattr(message.delta.new_element, kind)
                    if kind == "exception":
                        raise RuntimeError(f"The page failed: {element.message}")
                    self.elements.append((kind, element))
                    self._fragment = message.delta.fragment_id or self._fragment
                case "script_finished":
                    if message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                        return time.perf_counter() - start


@asynccontextmanager
async def visit(url: str) -> AsyncIterator[Visitor]:
    address = url.replace("http", "ws", 1) + "/_stcore/stream"
    async with connect(address, max_size=None, proxy=None, open_timeout=60) as connection:
        yield Visitor(connection)


async def download(urls: Sequence[str]) -> float:
    """Seconds to fetch them all from one server, as a browser with an empty cache would."""

    def fetch(share: Sequence[str]) -> None:
        with closing(HTTPConnection(urlsplit(urls[0]).netloc)) as connection:
            for url in share:
                connection.request("GET", urlsplit(url).path, headers={"Accept-Encoding": "gzip"})
                connection.getresponse().read()

    start, loop = time.perf_counter(), asyncio.get_running_loop()
    with ThreadPoolExecutor(_CONNECTIONS) as threads:
        shares = [urls[i::_CONNECTIONS] for i in range(_CONNECTIONS)]
        await asyncio.gather(*(loop.run_in_executor(threads, fetch, share) for share in shares))
    return time.perf_counter() - start
