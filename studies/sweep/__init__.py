"""Parameter studies: many cases in, one table out, resumable and in parallel."""
