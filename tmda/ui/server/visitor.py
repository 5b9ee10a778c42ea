"""What a page must know about the visitor's requests, and Streamlit tells only in private."""

from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.uploaded_file_manager import UploadedFile

from tmda.ui.server.internals import uses_internals

__all__ = ["UploadedFile", "release_upload", "skipped_the_main_script", "went_back_or_forward"]


@uses_internals("the first visitor's link may open without the top bar", otherwise=False)
def skipped_the_main_script() -> bool:
    """If the first request to `streamlit run app.py` is a deep link, Streamlit skips app.py."""
    from streamlit.runtime.pages_manager import PagesManager

    return bool(PagesManager.uses_pages_directory)


@uses_internals("Back and Forward may not change the graph", otherwise=False)
def went_back_or_forward() -> bool:
    """Whether the browser's Back or Forward button started this run."""
    context = get_script_run_ctx()
    return context is not None and context.is_history_navigation


@uses_internals("an uploaded file takes memory until its tab closes", otherwise=None)
def release_upload(file_id: str) -> None:
    """Drop Streamlit's copy of an uploaded file, which it would keep until the session ends."""
    if context := get_script_run_ctx():
        context.uploaded_file_mgr.remove_file(context.session_id, file_id)  # type: ignore[attr-defined]
