"""Parameters, their units, and their resolution into a `Case`."""
