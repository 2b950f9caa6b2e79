import os
import re
import select
import signal
import subprocess
import sys
import time
from contextlib import suppress

import numpy as np
import pytest

from ledchain_cli._viewer import text
from ledchain_mocks.simulator import Picture

pty = pytest.importorskip("pty")
ESCAPE = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]")
RED_DOT = "\x1b[38;2;255;0;0m●"
COMMAND = [sys.executable, "-m", "ledchain_cli", "run"]


def on_terminal(*arguments, interrupt_at=None, **environment):
    """The exit status and output of a run on a pseudo-terminal."""
    ours, theirs = pty.openpty()
    settings = {"TERM": "xterm", "NO_COLOR": "", "PYTHONIOENCODING": "utf-8", **environment}
    command = [*COMMAND, *map(str, arguments)]
    process = subprocess.Popen(command, stdout=theirs, stderr=theirs, env=os.environ | settings)
    os.close(theirs)
    output = b""
    try:
        while select.select([ours], [], [], 30)[0] and (more := os.read(ours, 65536)):
            output += more
            if interrupt_at and interrupt_at.encode() in output:
                process.send_signal(signal.SIGINT)
                interrupt_at = None
    except OSError:
        pass  # Linux's way of saying that the other end has closed
    finally:
        try:
            process.wait(10)
        finally:
            process.kill()
            os.close(ours)
    return process.returncode, output.decode()


def screen_after(output):
    """The lines that a terminal is left with, for the few controls that the viewer uses."""
    lines, row, column = [""], 0, 0
    for control, printed in re.findall(rf"({ESCAPE.pattern}|[\r\n])|([^\x1b\r\n])", output):
        if control == "\r":
            column = 0
        elif control == "\n":
            row += 1
            lines += [""] * (row + 1 - len(lines))
        elif control.endswith("A"):
            row -= int(control[2:-1])
        elif control.endswith("C"):
            column += int(control[2:-1])
        elif control.endswith("J"):
            lines[row:] = [lines[row][:column]]
        elif control.endswith("K"):
            lines[row] = lines[row][:column]
        elif printed:
            lines[row] = lines[row][:column] + printed + lines[row][column + 1 :]
            column += 1
    return [line.rstrip() for line in lines[:-1]]


CHATTY = """
    strip = Strip(2, 3)
    for step in range(3):
        strip[step] = 0xFF0000
        strip.show()
        time.sleep(0.3)
        print("step", step)
"""


def test_prints_scroll_above_the_picture_in_real_time(script):
    started = time.perf_counter()
    status, output = on_terminal(script(CHATTY))
    assert time.perf_counter() - started > 0.9
    *printed, heading, picture = screen_after(output)
    assert (status, printed, picture) == (0, ["step 0", "step 1", "step 2"], "● ● ●")
    assert "frame 3, 3.3 fps" in heading
    assert output.index(RED_DOT) < output.index("step 0")


def test_an_answer_is_typed_after_its_prompt(script):
    path = script("strip = Strip(2, 1)\nstrip.show()\nprint('hello', input('name? '))")
    pid, terminal = pty.fork()
    if not pid:
        os.execve(sys.executable, [*COMMAND, path], os.environ | {"TERM": "xterm", "NO_COLOR": "1"})
    output, answer = b"", b"Ada\n"
    with open(terminal, "r+b", buffering=0) as file, suppress(OSError):
        while select.select([file], [], [], 30)[0] and (more := file.read(65536)):
            output += more
            if b"\x1b[6C" in output:
                answer = answer[file.write(answer) :]
    os.waitpid(pid, 0)
    first, second, _, picture = screen_after(output.decode())
    assert (first, second, picture) == ("name? Ada", "hello Ada", ".")


def test_no_color_gives_letters(script):
    status, output = on_terminal(script(CHATTY), "--frames", 2, NO_COLOR="1")
    assert (status, screen_after(output)[-1], "38;2" in output) == (0, "RR.", False)


@pytest.mark.parametrize("loop", ["pass", "strip.show()"])
def test_ctrl_c_ends_a_script_that_never_sleeps(script, tmp_path, loop):
    body = f"""
        with Strip(2, 2) as strip:
            strip.fill(0xFF0000)
            strip.show()
            while True:
                {loop}
    """
    status, output = on_terminal(script(body), "--png", tmp_path / "a.png", interrupt_at=RED_DOT)
    after_cursor_returns = output.rpartition("\x1b[?25h")[2]
    assert (status, after_cursor_returns.count(RED_DOT), "Traceback" in output) == (130, 2, False)
    assert (tmp_path / "a.png").exists()


def test_an_endless_script_ends_with_its_pipe():
    with subprocess.Popen(
        [*COMMAND, "rainbow"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        try:
            assert process.stdout.readline().startswith(b"Strip of 60")
            process.stdout.close()
            assert (process.wait(30), process.stderr.read()) == (0, b"")
        finally:
            process.kill()


@pytest.mark.parametrize("colour", [True, False])
@pytest.mark.parametrize(("columns", "rows"), [(200, 60), (80, 22), (20, 9), (1, 4)])
@pytest.mark.parametrize("shape", [(1, 60, 3), (1, 1024, 4), (8, 1024, 3), (32, 64, 3), (5, 7, 1)])
def test_any_picture_fits_any_terminal_and_keeps_a_lone_pixel(shape, columns, rows, colour):
    levels = np.zeros(shape, np.uint8)
    levels[-1, -1, 0] = 255
    lines = text.fitted([Picture("A long title " * 4, levels, 1, 1, 1)] * 2, columns, rows, colour)
    assert len(lines) <= rows
    assert max(len(ESCAPE.sub("", line)) for line in lines) <= columns
    assert re.search(";255;" if colour else "[R#]", lines[-1])
