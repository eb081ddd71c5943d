"""A gear in three dimensions: one meshed section, carried along a helix between free faces."""
