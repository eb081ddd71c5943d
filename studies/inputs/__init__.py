"""Parameters and the files that hold them. Nothing here is slow to import."""
