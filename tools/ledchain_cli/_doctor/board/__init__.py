"""Programs that run on the board. Each is sent as it is, so none can import another."""
