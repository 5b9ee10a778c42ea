from streamlit.runtime.scriptrunner import RerunData
from streamlit.testing.v1 import AppTest
from streamlit.testing.v1.local_script_runner import LocalScriptRunner


def page_with_a_click_during_a_callback():
    import streamlit as st
    from streamlit.runtime.scriptrunner import RerunData, get_script_run_ctx

    from tmda.ui.server import callbacks

    def take():
        get_script_run_ctx().script_requests.request_rerun(RerunData())
        st.session_state["taken"] = st.session_state["answer"]

    callbacks.patch_streamlit()
    st.text_input("Answer", key="answer", on_change=take)


def test_a_callback_ends_before_the_next_request_is_taken():
    app = AppTest.from_function(page_with_a_click_during_a_callback, default_timeout=60).run()
    app.text_input("answer").input("(3, 4)").run()
    assert app.session_state["taken"] == "(3, 4)"


def page_with_a_button():
    import streamlit as st

    from tmda.ui.server import callbacks

    callbacks.patch_streamlit()
    clicks = st.session_state.setdefault("clicks", [])
    st.button("Solve", on_click=clicks.append, args=["Solve"])


def test_a_click_is_taken_though_the_next_request_arrives_before_its_callback(monkeypatch):
    app = AppTest.from_function(page_with_a_button, default_timeout=60).run()
    new_module, arriving = LocalScriptRunner._new_module, [RerunData()]

    def new_module_and_a_request(runner, name):
        """The runner has taken the click's request by now, and has not yet called a callback."""
        if arriving:
            runner.request_rerun(arriving.pop())
        return new_module(runner, name)

    monkeypatch.setattr(LocalScriptRunner, "_new_module", new_module_and_a_request)
    app.button[0].click().run()
    assert not arriving
    assert app.session_state["clicks"] == ["Solve"]
