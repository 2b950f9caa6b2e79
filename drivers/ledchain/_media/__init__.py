"""The files that `ledchain convert` makes, and drawing from them."""
