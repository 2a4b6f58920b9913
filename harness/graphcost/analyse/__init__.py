"""Pure functions from measurements to growth classes and verdicts: no clock, file or print."""
