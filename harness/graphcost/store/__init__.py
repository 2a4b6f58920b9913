"""The `results/` folder: written whole or not at all, and readable by later releases."""
