"""A copy of the builtins, so that code which patches `len` or `iter` cannot reach the counter.

A module's functions use it once the module has imported it under this name.
"""

import builtins

BUILTINS = dict(vars(builtins))
__builtins__ = BUILTINS  # type: ignore[assignment]
