raise ImportError(
    "ledchain's install did not finish: install it again. If flash is full, first run"
    " mpremote rm -r :lib/ledchain :lib/ledchain_pio"
)
