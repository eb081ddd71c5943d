"""Plane elasticity: the weak form, its two solvers, the root stress and its error."""
