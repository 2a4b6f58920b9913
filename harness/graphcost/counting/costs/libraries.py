"""What the native parts of other standard modules are charged, where their cost is plain.

Regular expressions are not among them, since a match may take any time, but for a plain run of
characters.
"""

import re
from typing import Any

from graphcost.counting.costs.methods import COMMON, SEQUENCE
from graphcost.counting.costs.natives import note_unseen
from graphcost.counting.costs.rules import (
    Rule,
    Run,
    after,
    before,
    by_growth,
    by_largest,
    by_result,
    free,
    table,
)
from graphcost.counting.costs.sizes import SHORT_TEXT, cells, is_a
from graphcost.counting.meter import Line
from graphcost.counting.unpatched import __builtins__


def _encoded(chunks: Any, *args: Any) -> int:
    """JSON has a token for every few characters, so each character is a cell."""
    return sum(map(str.__len__, chunks))


def _decoded(result: tuple[Any, int], text: str, start: int, *rest: Any) -> int:
    return result[1] - start


_RUN_OF_CHARACTERS = re.compile(r"(\[[^]]+\]|\\[sdw])[*+]")


def _matched(line: Line, run: Run, /, pattern: Any, *args: Any, **kwargs: Any) -> Any:
    if type(pattern.pattern) is not str or not _RUN_OF_CHARACTERS.fullmatch(pattern.pattern):
        note_unseen("re.Pattern.match")  # beforehand, since it may never return
        return run(pattern, *args, **kwargs)
    if match := run(pattern, *args, **kwargs):
        line.add(match.end() - match.start())
    return match


_by_written = after(lambda count, stream, data: count // SHORT_TEXT if is_a(data, str) else count)


def _write(line: Line, run: Run, /, *args: Any, **kwargs: Any) -> Any:
    if type(args[-1] if args else None) is str and len(args[-1]) < SHORT_TEXT:  # most often
        return run(*args, **kwargs)
    return _by_written(line, run, *args, **kwargs)


def _lines_read(lines: list[Any], *args: Any) -> int:
    return len(lines) + sum(map(cells, lines))


def _lines_written(stream: Any, lines: Any) -> int:
    if type(lines) is not list and type(lines) is not tuple:
        raise TypeError
    return _lines_read([*lines])


_by_data = before(lambda *values: max(map(cells, values), default=0))
_HASHES = "md5 sha1 sha224 sha256 sha384 sha512 sha3_224 sha3_256 sha3_384 sha3_512"
_STREAM = COMMON | table(
    (free, "flush close tell seek seekable readable writable isatty fileno __enter__ __exit__"),
    (_write, "write"),
    (before(_lines_written), "writelines"),
    (by_result, "read read1 readline getvalue __next__"),
    (after(_lines_read), "readlines"),
    (free, "truncate"),
    (_by_data, "__init__"),
)
_DIGEST = COMMON | table((_by_data, "update __new__"), (by_result, "digest hexdigest copy"))
_PACKING = table(
    (by_result, "pack unpack unpack_from"),
    (before(lambda *values: len(values)), "pack_into"),
    (free, "calcsize iter_unpack __init__"),
)

FUNCTIONS: dict[str, Rule] = {
    **{f"_struct.{name}": rule for name, rule in _PACKING.items()},
    **table((_by_data, _HASHES), prefix="_hashlib.openssl_"),
    **table(
        (_by_data, "_hashlib.new zlib.crc32 zlib.adler32 binascii.crc32"),
        (_by_data, "_sha512.sha512 _sha2.sha512 _sha256.sha256 _sha2.sha256 _sha1.sha1 _md5.md5"),
        (by_largest, "binascii.hexlify binascii.unhexlify binascii.b2a_base64 binascii.a2b_base64"),
        (by_largest, "_json.encode_basestring _json.encode_basestring_ascii posix.urandom"),
        (after(_decoded), "_json.scanstring"),
        (free, "_json.Encoder _json.Scanner"),
        (free, "_abc._abc_instancecheck _abc._abc_subclasscheck _abc._abc_init _warnings.warn"),
        (free, "_thread.allocate_lock _thread.get_ident"),
    ),
    **table(
        (free, "getrecursionlimit setrecursionlimit exc_info exception _getframe getsizeof"),
        (by_largest, "intern"),
        prefix="sys.",
    ),
    **table((free, "time perf_counter monotonic process_time"), prefix="time."),
    **table((free, "time_ns perf_counter_ns monotonic_ns process_time_ns"), prefix="time."),
}
METHODS: dict[str, dict[str, Rule]] = {
    "array.array": SEQUENCE
    | table(
        (by_largest, "tolist tobytes tounicode byteswap __new__"),
        (by_growth, "fromlist frombytes fromunicode"),
        (free, "buffer_info"),
    ),
    "re.Pattern": {"match": _matched},
    "re.Match": table((free, "start end span"), (by_result, "group __getitem__")),
    "_struct.Struct": COMMON | _PACKING,
    **{
        f"_io.{name}": _STREAM
        for name in ("StringIO", "BytesIO", "TextIOWrapper", "_TextIOBase", "_IOBase")
    },
    "_random.Random": COMMON | table((free, "random seed __init__"), (by_result, "getrandbits")),
    "_json.Encoder": table((after(_encoded), "__call__")),
    "_json.Scanner": table((after(lambda result, _, *rest: _decoded(result, *rest)), "__call__")),
    **dict.fromkeys(("_hashlib.HASH", "_blake2.blake2b", "_blake2.blake2s"), _DIGEST),
    **dict.fromkeys(("_sha512.sha512", "_sha2.SHA512Type"), _DIGEST),
}
CONSTANT_TYPES = frozenset(
    {
        *("_thread.lock", "_thread.RLock", "_thread._local", "weakref.ReferenceType"),
        *("datetime.date", "datetime.datetime", "datetime.time", "datetime.timedelta"),
        *("functools.KeyWrapper", "functools._lru_cache_wrapper", "operator.attrgetter"),
        *("_contextvars.ContextVar", "numpy.generic"),
    }
)
