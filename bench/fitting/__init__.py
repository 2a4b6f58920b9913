"""The fitter's accuracy, on tables whose growth is known."""
