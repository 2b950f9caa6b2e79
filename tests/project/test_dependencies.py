"""What an install asks of a user's Python."""

import subprocess
import sys

# With this finder first, Python behaves as if setuptools were not installed.
WITHOUT_SETUPTOOLS = """
import sys

class Refusal:
    def find_spec(name, path, target=None):
        if name in ("pkg_resources", "setuptools"):
            raise ModuleNotFoundError(name)

sys.meta_path.insert(0, Refusal)
"""


def test_a_circuitpy_drive_is_made_without_setuptools():
    program = """
from ledchain_mocks.firmware._flash import fat

drive = fat(1 << 20, {"lib/olá.py": b"print('hello')"})
assert b"print('hello')" in drive and "olá.p".encode("utf-16-le") in drive
assert "pkg_resources" not in sys.modules
"""
    command = [sys.executable, "-c", WITHOUT_SETUPTOOLS + program]
    ran = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert (ran.returncode, ran.stderr) == (0, "")
