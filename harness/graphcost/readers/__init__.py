"""Reads the files that users bring: tables of measurements, and graphs."""
