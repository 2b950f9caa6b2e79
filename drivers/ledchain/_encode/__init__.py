"""From the canvas to the level of each LED."""
