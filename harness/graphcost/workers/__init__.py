"""Processes that run the code under test, with limits on time and memory."""
