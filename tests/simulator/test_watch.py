"""`ledchain run --watch`."""

import os
import queue
import signal
import subprocess
import sys
import threading

import pytest

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="it has no SIGINT to send")
ENDLESS = """
import time
from ledchain import Strip
strip = Strip(2, 2)
strip.show()
print({!r})
while True:
    try:
        {}
    except:
        print("caught")
"""


class Watching:
    def __init__(self, path, *options):
        command = [sys.executable, "-u", "-m", "ledchain_cli", "run", path, "--watch", *options]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        # A shell's background job ignores Ctrl-C, and so would its children.
        before = signal.signal(signal.SIGINT, signal.default_int_handler)
        self.process = subprocess.Popen(command, text=True, **pipes)
        signal.signal(signal.SIGINT, before)
        self._lines = queue.Queue()
        self.reader = threading.Thread(target=lambda: [*map(self._lines.put, self.process.stdout)])
        self.reader.start()

    def expect(self, text):
        """The lines before the next that has `text`."""
        before = []
        while text not in (line := self._lines.get(timeout=30)):
            before.append(line)
        return "".join(before)

    def interrupt(self):
        self.process.send_signal(signal.SIGINT)
        return self.process.wait(30)


@pytest.fixture
def watch():
    started = []
    yield lambda *arguments: started.append(Watching(*arguments)) or started[-1]
    for each in started:
        with each.process:
            each.process.kill()
            each.reader.join()


def test_it_starts_again_however_the_file_is_saved(watch, tmp_path):
    path, spare = tmp_path / "main.py", tmp_path / "main.py~"
    path.write_text(ENDLESS.format("first", "time.sleep(0.1)"))
    watching = watch(path)
    watching.expect("first")
    spare.write_text(ENDLESS.format("other", "input()"))
    os.utime(spare, ns=(path.stat().st_atime_ns, path.stat().st_mtime_ns))
    spare.replace(path)
    watching.expect("other")
    path.rename(spare)
    watching.expect("caught")
    path.write_text(ENDLESS.format("third", "time.sleep(0.1)"))
    assert "No such file" not in watching.expect("third")
    assert watching.interrupt() == 130


def test_errors_are_shown_and_it_goes_on(watch, tmp_path):
    path = tmp_path / "main.py"
    path.write_text("def broken(:")
    watching = watch(path)
    assert "SyntaxError" in watching.expect("save main.py to run it again")
    for source, error in [
        ("print('wide')".encode("utf-16"), "UTF-16"),
        (b"1 / 0", "ZeroDivisionError"),
        (b"import sys; sys.exit(3)", "SystemExit"),
        (b"import shades; print(shades.RED)", "shades is missing"),
    ]:
        path.write_bytes(source)
        assert error in watching.expect("save main.py to run it again")
    for colour in ("crimson", "scarlet!"):
        (tmp_path / "shades.py").write_text(f"RED = {colour!r}")
        assert colour in watching.expect("save main.py to run it again")
    assert watching.interrupt() == 130


def test_a_wrong_option_is_not_waited_on(script, ledchain):
    ran = ledchain("run", script(""), "--watch", "--chip", "WS2812B", "--pin", "2,3")
    assert ran.status == 1 and "needs one GPIO" in ran.err
