"""Shows findings: in the terminal, as JSON and Markdown, as figures, and as a page."""
