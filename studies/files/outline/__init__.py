"""Imported outlines: a reader for each kind of file, and the way from a drawing to a profile."""
