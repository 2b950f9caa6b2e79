"""The bodies of `Display`'s drawing methods. Each module loads when it is first needed."""
