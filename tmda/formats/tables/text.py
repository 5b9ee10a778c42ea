"""Text decoding. Every text format sees UTF-8 with plain line ends, whatever was saved."""

from tmda.errors import InputError
from tmda.formats.common.errors import UnfitChoiceError
from tmda.formats.common.files import Upload
from tmda.notes import Note, assumption

_WIDE = [f"utf-{bits}{order}" for bits in (16, 32) for order in ("", "-le", "-be")]
_UNICODE = ["ascii", "utf-8", "utf-8-sig", *_WIDE]
_WINDOWS = [*(f"cp{n}" for n in (874, 932, 949, *range(1250, 1259))), "big5hkscs", "gb18030"]
_KNOWN = frozenset(_UNICODE + _WINDOWS)  # by chardet's own names, since it gets them unchecked


def find_encoding(name: str, data: bytes) -> tuple[str, list[Note]]:
    """The encoding, with an assumption if it is a code page and that makes any difference."""
    # chardet is slow to import, and a graph in a link needs no decoding. Its public functions also
    # name the text's language, and spend 0.1 s on loading the models for that, even for ASCII.
    from chardet import EncodingEra
    from chardet.pipeline.orchestrator import _run_pipeline_core

    best = _run_pipeline_core(data, EncodingEra.ALL, len(data), include_encodings=_KNOWN)[0]
    encoding = best.encoding or "utf-8"  # chardet names none if there are control characters
    statement = (
        f"{name} is not UTF-8, and was read as {encoding}. If names look wrong, give its code "
        "page with `encoding=`."
    )
    return encoding, [] if encoding in _UNICODE or data.isascii() else [assumption(statement)]


def as_utf8(file: Upload, encoding: str | None, guess: bool = True) -> tuple[Upload, list[Note]]:
    """The file as UTF-8 with \\n line ends, and a note if its encoding had to be guessed."""
    data = file.data.removesuffix(b"\x1a")  # which ends a file on DOS
    used, notes = encoding or "ascii", list[Note]()
    if guess and not encoding:
        used, notes = find_encoding(file.name, data)
    try:
        if encoding or used != "ascii":  # ASCII is UTF-8 already, and copying takes time
            data = data.decode(used).removeprefix("\ufeff").encode()
    except (LookupError, ValueError):
        if not (encoding or notes):
            raise InputError(f"{file.name} is not a text file. Save the graph as CSV.") from None
        message = (
            f"{file.name} cannot be read as {used!r}. Save it as UTF-8, or set `encoding=` to its "
            "code page, such as cp1252 or cp932."
        )
        error = UnfitChoiceError(message, ("encoding", used)) if encoding else InputError(message)
        raise error from None
    if b"\r" in data:
        # Python's csv module writes \r\r\n on Windows unless it is told not to.
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    data = data.replace(b"\0", b"")
    # A large file that needed no change is not held twice.
    return Upload(file.name, file.data if data == file.data else data), notes
