"""The evidence: exact solutions, independent solvers, the published tables, and our own maps."""
