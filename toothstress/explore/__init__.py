"""A page on this computer, where the solver follows some sliders."""
