"""What every display does: its canvas, its arguments, and the way of its frames to an engine."""
