"""Text in any encoding, turned into UTF-8."""

import codecs
import re

from zicore.errors import ReadError
from zicore.readers.remarks import Remarks
from zicore.readers.wording import quoted

# Those that tables are saved in. Given all that it knows, chardet takes a few names for Thai, or
# for a code page of DOS.
_ENCODINGS = (
    *("ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"),
    *(f"cp{page}" for page in range(1250, 1258)),
    *("iso8859-1", "iso8859-2", "iso8859-9", "iso8859-15", "mac_roman", "koi8-r"),
    *("cp932", "euc-jp", "gb18030", "big5", "cp949"),
)
_ACCENTED_WORD = re.compile(r'[^\s,;"<>]{0,20}[^\x00-\x7f][^\s,;"<>]{0,20}')
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")


def as_utf8(data: bytes, encoding: str | None) -> tuple[bytes, Remarks]:
    """The text, and a note with a word to check if its encoding is a guess."""
    data = data.removesuffix(b"\x1a")  # DOS programs end a file with Ctrl-Z.
    if not encoding and is_utf8(data):  # chardet would take a second over millions of rows.
        return data.removeprefix(codecs.BOM_UTF8), ()
    import chardet

    # Without max_bytes, a file whose first accent comes late would be called ASCII.
    used = encoding or chardet.detect(
        data, max_bytes=len(data) + 1, prefer_superset=True, include_encodings=_ENCODINGS
    ).get("encoding")
    if used is None:
        raise ReadError(
            "The file is neither text nor a known workbook, archive or Parquet file. "
            "Save the network as CSV or GraphML; if it is text, set encoding."
        )
    try:
        text = data.decode(used).lstrip("\ufeff")
        data = text.encode()
    except (LookupError, ValueError) as error:
        raise ReadError(
            f"The file cannot be read in the encoding {quoted(used)}: {error}. Set encoding to "
            "the one it was saved in, such as utf-8 or cp1252, or save it as UTF-8."
        ) from error
    if encoding or used.lower().startswith("utf") or text.isascii():
        return data, ()
    first = next(_NOT_ASCII.finditer(text)).start()
    word = next(_ACCENTED_WORD.finditer(text, max(first - 20, 0)))[0]
    return data, (
        f"The file is not UTF-8, and is read as {used}, which gives {quoted(word)}. "
        "If that is misspelt, set encoding.",
    )


def is_utf8(data: bytes) -> bool:
    """Zero bytes are valid UTF-8, but they come from UTF-16 or from a file that is no text."""
    return b"\0" not in data and (data.isascii() or data.decode(errors="ignore").encode() == data)
