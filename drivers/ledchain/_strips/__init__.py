"""One-wire strips: their pulses, and a file for each way to send them."""
