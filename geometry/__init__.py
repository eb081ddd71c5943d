"""Teeth, pairs and the closed forms. Lengths are in modules."""
