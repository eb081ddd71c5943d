"""Load rating: from power and speed to stresses, safety factors and life."""
