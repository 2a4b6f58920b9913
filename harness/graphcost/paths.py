"""Tells whose code a file holds."""

import functools
import os

STANDARD_LIBRARY = os.path.dirname(os.__file__) + os.sep
_HARNESS = os.path.dirname(__file__)


@functools.cache
def is_library(filename: str) -> bool:
    return filename.startswith((STANDARD_LIBRARY, "<frozen")) or "-packages" + os.sep in filename


@functools.cache
def is_users(filename: str) -> bool:
    """Neither a library's, nor graphcost's own, nor made at run time."""
    folders = os.path.dirname(filename).split(os.sep)
    is_ours = filename.startswith(_HARNESS + os.sep) or folders[-1] == "graphcost_impls"
    return not (is_ours or is_library(filename) or filename[:1] in ("", "<"))
