"""Fields, solver decks and PyVista pictures."""
