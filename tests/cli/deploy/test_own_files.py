"""What deploy finds beside a script."""

import pytest

from ledchain_cli._deploy.own_files import OwnFiles
from ledchain_cli.errors import CommandError

FOLDER = {
    "a.py": "import b",
    "b.py": "import a",
    "pack/__init__.py": "from . import one",
    "pack/one.py": "from .deep.two import x",
    "pack/deep/two.py": "",
    "pack/unused.py": "",
    "lib/third.mpy": "",
    "lib/ledchain/__init__.py": "",
    "boot.py": "",
    "logo.ledimg": "",
    "config.json": "",
    "art/1.ledimg": "",
    "art/2.ledimg": "",
    "art/source.png": "",
}
ART = "art/1.ledimg art/2.ledimg"


@pytest.fixture
def search(tmp_path):
    def search(script, **more):
        for name, text in (FOLDER | {"show.py": script} | more).items():
            (tmp_path / "project" / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / "project" / name).write_text(text)
        (tmp_path / "outside.ledimg").touch()
        return OwnFiles(tmp_path / "project/show.py")

    return search


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("def f():\n    import a", "a.py b.py"),
        ("__import__('a')", "a.py b.py"),
        ("import pack", "pack/__init__.py pack/deep/two.py pack/one.py"),
        ("from third import x", "lib/third.mpy"),
        ("import ledchain, machine, utime, asyncio", ""),
        ("if TYPE_CHECKING:\n    import a, absent", ""),
        ("'logo.ledimg'\nprint('a', '.', '/', '', '*', 'lib', 'boot.py', f'{x}', '%d')  # b", ""),
        ("open('./config.json')", "config.json"),
        ("Image(folder + '/logo.ledimg')", "logo.ledimg"),
        ("Image(f'{folder}/logo.ledimg')", "logo.ledimg"),
        ("Image(name + '.ledimg')", "logo.ledimg"),
        ("Image(f'art/{n:d}.ledimg')", ART),
        ("Image('art/%d.ledimg' % n)", ART),
        ("Image('art/' + '1.ledimg')", ART),
        ("os.listdir('/art')", ART),
    ],
)
def test_found(search, script, expected):
    own = search(script)
    assert sorted(own.files) == expected.split()
    assert not own.missing_files | own.missing_modules


def test_not_found(search):
    own = search("import absent.x, boot\nf('../outside.ledimg', f'gone/{n}.ledfont')")
    assert not own.files
    assert own.missing_modules == {"absent", "boot"}
    assert own.missing_files == {"../outside.ledimg", "gone/{}.ledfont"}


def test_a_broken_module_is_refused(search):
    with pytest.raises(CommandError, match=r"b\.py is not valid Python"):
        search("import a", **{"b.py": "def f(:"})


@pytest.mark.parametrize(
    ("script", "is_needed"),
    [
        ("lamp.Server(light).run()", True),
        ("from ledchain.lamp import WiFi\nWiFi('wifi.txt')", True),
        ("lamp.Server(light, wifi='home.txt')", False),
        ("http.Server(pool)", False),
    ],
)
def test_wifi_txt_is_found_here_too_or_missed(search, tmp_path, monkeypatch, script, is_needed):
    monkeypatch.chdir(tmp_path)
    assert ("wifi.txt" in search(script).missing_files) == is_needed
    (tmp_path / "wifi.txt").write_text("here")
    assert search(script).files.get("wifi.txt") == (b"here" if is_needed else None)
    if is_needed:
        assert search(script, **{"wifi.txt": "beside"}).files["wifi.txt"] == b"beside"
