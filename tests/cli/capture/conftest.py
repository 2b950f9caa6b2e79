import pytest

from ledchain_cli.main import main


@pytest.fixture
def check(tmp_path, capsys):
    def check(text, options="--chip ws2818 --data D0"):
        path = tmp_path / "capture.vcd"
        if text is not None:
            path.write_bytes(text.encode() if isinstance(text, str) else text)
        status = main(["check", str(path), *options.split()])
        printed = capsys.readouterr()
        return status, printed.out + printed.err

    return check
