"""Runs code on workloads, and reads its steps, space and time."""
