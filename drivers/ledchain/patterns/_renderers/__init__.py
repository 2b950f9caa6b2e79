"""The back ends. Each has a `Renderer` that draws a trace, and `late` takes the fastest here."""
