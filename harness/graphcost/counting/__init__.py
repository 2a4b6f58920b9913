"""Counts the steps of Python code, line by line, by running a rewritten copy of it.

`tally` is the way in. `rewriting/` adds the counting to a function, `adoption` swaps that twin
into the live function, and `costs/` says what operators and builtins are charged.
docs/cost-model.md states the model in full.
"""
