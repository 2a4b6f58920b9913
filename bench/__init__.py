"""Measures graphcost's own speed and accuracy. docs/figures.md holds the current figures."""
