"""Holds a logic analyser's capture to a chip model, and says what can be concluded."""
