"""Builds what goes on a board: the device packages, linked into a few precompiled modules.

    simplify  takes out what only readers, type checkers and other runtimes need
    program   makes one set of definitions of all the modules
    linker    shares those out among `bundles`, and drops the unused
    writer    writes each bundle as a module, with the names and texts that `shorten` saves

`python -m ledchain_cli._build` refreshes prebuilt/ and package.json.
"""
