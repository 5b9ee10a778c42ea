"""How much memory reading a file will take, found without keeping the file unpacked."""

import re
from contextlib import suppress

from tmda.errors import InputError
from tmda.formats.common.archives import is_zip, open_zip
from tmda.formats.common.errors import refusing
from tmda.formats.common.files import File, Upload, as_stored, unpacked_blocks

# Bytes at the peak per byte of text, measured on files with the shortest names and numbers.
# Any other file, such as a table, TNTP or JSON, has the last figure.
_PEAK_PER_BYTE = ((rb"(?m)^p sp \d", 7), (rb"<(\w+:)?graphml\b", 12), (rb"", 25))
# What the libraries that read a large table or a workbook take for themselves.
_LIBRARIES = 60 * 2**20
_SAMPLE_BYTES = 2**16


def memory_to_read(*files: File) -> int:
    """An estimate from above, in bytes, of what `read` needs at its peak.

    A file that cannot be unpacked counts as nothing, since `read` will refuse it.
    """
    total = 0
    for file in files:
        with suppress(InputError), refusing("The file is damaged."):
            total += _peak(as_stored(file))
    return total + min(total, _LIBRARIES)


def _peak(file: Upload) -> int:
    if is_zip(file):
        with open_zip(file) as archive:
            sizes = [(info.filename.lower(), info.file_size) for info in archive.infolist()]
        # A member that is packed itself is taken to swell as text does.
        size = sum(
            size * (8 if name.endswith((".gz", ".bz2", ".xz", ".xlsx", ".parquet")) else 1)
            for name, size in sizes
        )
        return size * _PEAK_PER_BYTE[-1][1]
    if file.data.startswith(b"PAR1"):
        from tmda.formats.sources.parquet import stated_size  # slow to import

        return stated_size(file) * _PEAK_PER_BYTE[-1][1]
    start, size = b"", 0
    for block in unpacked_blocks(file):
        start = start or block[:_SAMPLE_BYTES]
        size += len(block)
    return size * next(factor for pattern, factor in _PEAK_PER_BYTE if re.search(pattern, start))
