"""Serves a file that was made in this run, as Streamlit serves those of its own elements."""

from streamlit import runtime


def serve(data: bytes, key: str) -> str:
    """The file's path below the app's address. It is served only while each run asks for it."""
    files = runtime.get_instance().media_file_mgr
    return files.add(data, "application/octet-stream", key, is_for_static_download=True)
