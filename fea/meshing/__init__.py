"""Bodies with named boundaries, element sizes, and the only use of gmsh."""
