"""Counts the steps of Python code by running a rewritten copy of it.

`rewrite` adds the counting, `adoption` swaps it into live functions, and the rest is the cost
model: what operators and builtins are charged. docs/cost-model.md states it in full.
"""

from graphcost.measure.counting import functions  # noqa: F401  (fills the dispatcher's table)
