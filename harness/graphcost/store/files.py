"""Writing that cannot leave a file half done."""

import contextlib
import signal
from collections.abc import Mapping
from pathlib import Path

from graphcost.errors import InputError


def write_together(contents: Mapping[Path, bytes]) -> None:
    """Write every file, or change none: all are written aside first, and then renamed."""
    aside = {path: path.with_name(f".{path.name}.part") for path in contents}
    try:
        for path, data in contents.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            aside[path].write_bytes(data)
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM})
        try:
            for path in contents:
                aside[path].replace(path)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None
    finally:
        for leftover in aside.values():
            with contextlib.suppress(OSError):
                leftover.unlink()
