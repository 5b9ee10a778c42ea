from streamlit.testing.v1 import AppTest


def page_with_a_click_during_a_callback():
    import streamlit as st
    from streamlit.runtime.scriptrunner import RerunData, get_script_run_ctx

    from tmda.ui.server import callbacks

    def take():
        get_script_run_ctx().script_requests.request_rerun(RerunData())
        st.session_state["taken"] = st.session_state["answer"]

    callbacks.mend()
    st.text_input("Answer", key="answer", on_change=take)


def test_a_callback_ends_before_the_next_request_is_taken():
    app = AppTest.from_function(page_with_a_click_during_a_callback, default_timeout=60).run()
    app.text_input("answer").input("(3, 4)").run()
    assert app.session_state["taken"] == "(3, 4)"
