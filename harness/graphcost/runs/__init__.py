"""Each command's path through the stages: measure, analyse, store, report."""
