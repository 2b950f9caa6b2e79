"""Image and font files, and drawing from them."""
