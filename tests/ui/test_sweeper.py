import asyncio
import weakref
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace
from unittest.mock import Mock

from streamlit.runtime.app_session import AppSession
from streamlit.runtime.memory_session_storage import MemorySessionStorage
from streamlit.runtime.script_data import ScriptData
from streamlit.runtime.websocket_session_manager import WebsocketSessionManager

from tmda.formats import Upload
from tmda.ui.server import sweeper
from tmda.ui.server.sweeper import drop_expired_sessions


def session_after_a_sweep(kept_seconds, session=None):
    storage, session = MemorySessionStorage(ttl_seconds=kept_seconds), session or Mock(id="visitor")
    storage.save(SimpleNamespace(session=session))
    manager = WebsocketSessionManager(storage, Mock(), Mock(), None)
    drop_expired_sessions(SimpleNamespace(_session_mgr=manager))
    return session


def test_an_expired_session_is_shut_down():
    session_after_a_sweep(kept_seconds=0).shutdown.assert_called_once()


def test_an_expired_session_lets_go_of_its_uploads_even_if_streamlit_keeps_the_session(tmp_path):
    async def new_session():
        return AppSession(ScriptData(str(tmp_path / "app.py")), Mock(), Mock(), None, {})

    with ThreadPoolExecutor() as pool:  # Playwright may have an event loop in this thread
        session = pool.submit(asyncio.run, new_session()).result()
    session.session_state["upload"] = Upload("private.csv", b"")
    upload = weakref.ref(session.session_state["upload"])
    session_after_a_sweep(kept_seconds=0, session=session)
    assert upload() is None


def test_a_session_that_may_come_back_is_kept():
    session_after_a_sweep(kept_seconds=3600).shutdown.assert_not_called()


def test_sweeping_goes_on_after_a_failure(monkeypatch, caplog):
    sweep = Mock(side_effect=[RuntimeError("a session broke"), None])
    monkeypatch.setattr(sweeper, "SWEEP_SECONDS", 0)
    monkeypatch.setattr(sweeper, "Runtime", Mock(exists=Mock(side_effect=[True, True, False])))
    monkeypatch.setattr(sweeper, "_sweep", sweep)
    sweeper._keep_sweeping()
    assert sweep.call_count == 2
    assert "a session broke" in caplog.text
