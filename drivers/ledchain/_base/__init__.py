"""What every other part stands on: checks of arguments, the gate, and loading code late."""

VERSION = "0.3.0"
