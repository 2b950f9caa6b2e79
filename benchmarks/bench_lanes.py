"""Strips side by side, on MicroPython"""

from collections.abc import Iterator

from bench import MICROPYTHON, Board, Row, frame_rate

_FRAME = "strip.rainbow(77); strip.show()"


def measure() -> Iterator[Row]:
    for lanes, count, least_fps, most_share in ((8, 1024, 32, 45), (16, 512, 60, 100)):
        board, shape = Board(MICROPYTHON), f"{lanes} × {count:,}"
        board.run(
            f"from ledchain import Strip\nstrip = Strip(range(2, {2 + lanes}), {count}, gamma=2.2)"
        )
        show = board.cost("strip.show()", before=f"{_FRAME}\nstrip.wait()")
        measured, met = f"{show.ms:.2f} ms, {show.allocated} bytes", show.ms <= 6
        yield Row(f"`show()` with gamma, {shape}", measured, "6 ms, 0", met and not show.allocated)

        board.run("strip.max_milliamps = 2000")  # a small part of what the rainbow would draw
        fps = frame_rate(board, f"for _ in range(4):\n    {_FRAME}")
        cost = board.cost(_FRAME)
        assert 1000 < board.evaluate("strip.milliamps") <= 2000
        share = cost.ms * fps / 10
        yield Row(
            f"Rainbow with gamma and a power limit, {shape}",
            f"{fps:.2f} frames/s, {share:.0f}% of the CPU, {cost.allocated} bytes a frame",
            f"{least_fps} frames/s, {most_share}%, 0",
            fps >= least_fps and share <= most_share and not cost.allocated,
        )
