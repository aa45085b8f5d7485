"""The lowest layer: checks of arguments, their units and labels, and warnings."""
