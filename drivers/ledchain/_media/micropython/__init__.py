"""What builds on MicroPython's own graphics."""
