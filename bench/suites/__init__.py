"""Other people's test suites, run plain and counted from where they are installed."""
