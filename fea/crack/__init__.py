"""A plane crack in a root: its mesh, its stress intensity, its path and its compliance."""
