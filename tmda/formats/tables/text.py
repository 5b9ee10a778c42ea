"""Text decoding. Every text format sees UTF-8 with plain line ends, whatever was saved."""

import codecs
import re

from tmda.errors import InputError
from tmda.formats.common.errors import Assumption
from tmda.formats.common.files import Upload

# UTF-32 comes first, since its mark starts like that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "cp949", "cp950", "gb18030"]
_XML_DECLARATION = re.compile(
    rb"\s*<\?xml[^>]{0,80}encoding=[\"']([\w-]*\d[\w-]*|(?i:shift_jis|euc-..|gbk))"
)
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_SAMPLE_BYTES = 2**16


def as_utf8(file: Upload, encoding: str | None) -> tuple[Upload, list[str]]:
    """The file as UTF-8 with \\n line ends, and a note if its encoding had to be guessed."""
    data = file.data
    notes: list[str] = []
    encoding = encoding or _marked_encoding(data)
    if encoding is None and b"\0\0" in data[:_SAMPLE_BYTES]:
        raise InputError(f"{file.name} is not a text file. Save the graph as CSV.")
    if encoding:
        data = _transcode(file, encoding)
    elif not data.isascii() and not _is_utf8(data):
        text, guess = _guess(data)
        data = text.encode()
        statement = f"{file.name} is not UTF-8, and was read as {guess}."
        advice = "If names look wrong, give its code page with `encoding=`."
        notes.append(Assumption(f"{statement} {advice}"))
    data = data.removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a")
    if b"\r" in data:
        # Python's csv module writes \r\r\n on Windows unless it is told not to.
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return Upload(file.name, data.replace(b"\0", b"")), notes


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte beside each digit and separator.
    start = data[:2000]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 5 and min(even, odd) < len(start) / 50:
        return "utf-16-be" if even > odd else "utf-16-le"
    # An editor may save XML as UTF-8 and leave its declaration as it was.
    declared = _XML_DECLARATION.match(data)
    if declared and not declared[1].lower().startswith(b"utf") and not _is_utf8(data):
        return declared[1].decode()
    return None


def _transcode(file: Upload, encoding: str) -> bytes:
    try:
        return file.data.decode(encoding).encode()
    except LookupError:
        raise InputError(
            f"There is no encoding {encoding!r} to read {file.name} with. "
            "Set `encoding=` to one such as utf-8, cp1252 or cp932."
        ) from None
    except ValueError:
        raise InputError(
            f"{file.name} is not valid {encoding}. Save it as UTF-8, or change `encoding=`."
        ) from None


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def _guess(data: bytes) -> tuple[str, str]:
    """The text of bytes that are not UTF-8, and the name of what they were taken for."""
    text = data.decode(errors="surrogateescape")
    words = re.findall(rb"[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*", _first_non_ascii(data))
    valid = [word for word in words if _is_utf8(word)]
    if 3 * len(valid) >= len(words):
        return _STRAY_BYTE.sub(_as_western, text), "UTF-8 with some cp1252"
    encoding = _code_page(words)
    return data.decode(encoding, errors="backslashreplace"), encoding


def _first_non_ascii(data: bytes) -> bytes:
    found = re.search(rb"[\x80-\xff]", data)
    start = max(0, found.start() - 20) if found else 0
    # Long runs of letters are cut, since searching them for a word's start is quadratic.
    return re.sub(rb"[A-Za-z]{40,}", b"a", data[start : start + _SAMPLE_BYTES])


def _as_western(stray: re.Match[str]) -> str:
    """A byte that is no UTF-8, as the character that it is in cp1252."""
    return stray[0].encode(errors="surrogateescape").decode("cp1252", errors="backslashreplace")


def _code_page(words: list[bytes]) -> str:
    letters = b"".join(words)
    high = sum(byte >= 0x80 for byte in letters)
    if 2 * high <= len(letters) or all(len(word) == 1 for word in words):
        # Accents among Latin letters. Detectors do badly on a few names, so take the Western
        # code page unless it puts symbols inside words, as it does with Polish.
        def whole_words(encoding: str) -> int:
            return sum(word.decode(encoding, "replace").isalpha() for word in words if word[1:])

        return max(("cp1252", "cp1250"), key=whole_words)

    import charset_normalizer  # slow to import, and seldom needed

    best = charset_normalizer.from_bytes(b" ".join(words), cp_isolation=_OTHER_SCRIPTS).best()
    return best.encoding if best else "cp1252"
