"""Finite elements, in modules, for unit load, unit face width and unit Young's modulus."""
