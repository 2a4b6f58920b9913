"""The one place where a user's file becomes text: size limit, compression, encoding, line ends."""

import codecs
import gzip
import io
import re
import sys
import zlib
from pathlib import Path

from graphcost.errors import InputError

BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
ARCHIVES = {
    b"PK\x03\x04": "a zip archive",
    b"\xfd7zXZ": "an xz archive",
    b"BZh91AY": "a bzip2 archive",
}
SPREADSHEET = re.compile(
    rb"\xd0\xcf\x11\xe0|PK\x03\x04.*(xl/|\[Content_Types]|docProps/|_rels/|\.spreadsheet)"
    rb"|.{0,3}<\?xml.*(office:spreadsheet|opendocument\.spreadsheet)",
    re.DOTALL,
)


def read_text(path: Path, limit: int) -> str:
    """The file's text with `\\n` line ends. `limit` is in bytes, after any gzip is undone."""
    try:
        if str(path) == "-":
            data = sys.stdin.buffer.read(limit + 1)
        else:
            with path.open("rb") as file:
                data = file.read(limit + 1)
        if data.startswith(b"\x1f\x8b") and len(data) <= limit:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limit + 1)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"{path}: the gzip data is damaged ({error})") from None
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from None
    if len(data) > limit:
        raise InputError(f"{path}: it is larger than the limit of {limit // 1_000_000} MB")
    if SPREADSHEET.match(data[:2000]):
        raise InputError(f"{path}: it is a spreadsheet; save its sheet as CSV, with File > Save As")
    for magic, kind in ARCHIVES.items():
        if data.startswith(magic):
            raise InputError(f"{path}: it is {kind}; unpack it first")
    text = _decoded(data, path)
    if "\0" in text:
        raise InputError(f"{path}: it is not a text file")
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")


def require_short_lines(text: str, limit: int, end: str = "\n") -> None:
    start = 0
    while start + limit < len(text):
        if (found := text.rfind(end, start, start + limit + 1)) < 0:
            line = text.count("\n", 0, start) + 1
            raise InputError(f"line {line}: it is longer than the limit of {limit:,} characters")
        start = found + 1


def _decoded(data: bytes, path: Path) -> str:
    encoding = next((name for mark, name in BYTE_ORDER_MARKS if data.startswith(mark)), None)
    if encoding is None and len(data) > 3 and data[:400].count(0) * 3 > len(data[:400]):
        encoding = "utf-16-le" if data[1] == 0 else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"{path}: byte {error.start} is not valid {encoding}") from None
    # A legacy code page. Digits are the same in all of them, and distinct names stay distinct.
    try:
        return data.decode("cp1252")
    except UnicodeDecodeError:
        return data.decode("latin-1")


_ESCAPES = re.compile(r"\x1b(\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b\n]*(\x07|\x1b\\)|\([A-Z])")
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def uncoloured(text: str) -> str:
    """Without a terminal's escape sequences."""
    return _ESCAPES.sub("", text)


def printable(text: str) -> str:
    """Users' text cannot recolour a terminal, or break a figure or a page."""
    return _CONTROLS.sub("?", uncoloured(text))
