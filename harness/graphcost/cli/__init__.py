"""The command line: `main` parses it, and one module runs each command."""
