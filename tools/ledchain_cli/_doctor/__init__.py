"""`ledchain doctor`. The logic is here, and `board/` has the programs that it sends."""
