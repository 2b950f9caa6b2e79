"""Strips of pixels, and the ways in which their frames are sent."""
