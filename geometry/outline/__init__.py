"""Outlines that we did not generate: from a list of points to a profile."""
