"""Any install over any other leaves one working version, wherever it is cut off.

The files are laid out on the desktop, and the desktop's MicroPython imports them.
"""

import errno
from contextlib import suppress

import pytest
from littlefs import LittleFSError

from compiled import built, run_micropython, source_for
from installs import RELEASES, mip_writes, pico_w_disk, put, released_source, repository, write
from ledchain import __version__
from ledchain_cli._build.prebuilt import ENTRANCES, UNFINISHED
from ledchain_cli._deploy.install import MANIFEST, Stored, install
from ledchain_cli._deploy.library import Library, every_path
from ledchain_cli._deploy.minimal import reached, without_extras
from ledchain_mocks.firmware._flash import littlefs

USERS = {
    "main.py": b"mine",
    "lib/ledchain/notes.py": b"mine",
    "lib/ledchain/_built/notes.txt": b"mine",
    "lib/ledchain/_media/big.ledfont": b"mine",
    "lib/ledchain_boards/my_board.py": b"mine",
    "lib/ledchain_pio/my_program.mpy": b"mine",
}
DEPLOYS = ["deploy", "deploy --minimal", "deploy --source", "deploy --minimal --source"]
EARLIER = [
    *(f"{version} {way}" for version in RELEASES for way in ("mip", ".py", ".mpy")),
    "0.2.0 over 0.1.0",
    "mip",
    "mip over 0.2.0's deploy",
    *DEPLOYS,
    "another build",
]


class Memory:
    """A `Storage` that keeps each state that it has been through."""

    name = "board"

    def __init__(self, files):
        self.files, self.states = dict(files), []

    def survey(self, paths):
        return {path: Stored.of(self.files[path]) for path in paths if path in self.files}

    def sizes(self, folder):
        return {
            path: len(data) for path, data in self.files.items() if path.startswith(folder + "/")
        }

    def read(self, path):
        return self.files.get(path)

    def write(self, path, content):
        self.files[path] = content
        self.states.append(dict(self.files))

    def remove(self, path):
        del self.files[path]
        self.states.append(dict(self.files))

    def space(self):
        return 1 << 30, 4096


@pytest.fixture(scope="module")
def chosen():
    """The library's files for each of `DEPLOYS`, and all those that deploy knows."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("ledchain_cli._build.prebuilt.shipped", built)
        files = {"known": every_path()}
        for way in DEPLOYS:
            library = Library("micropython", "--source" in way)
            script = {"main.py": b"from ledchain import Strip"}
            files[way] = reached(library, script) if "--minimal" in way else library.files
    return files


def recorded(files):
    return files | {MANIFEST: "".join(f"{path}\n" for path in sorted(files)).encode()}


def board_after(way, chosen):
    version, _, route = way.partition(" ")
    if way in DEPLOYS:
        return recorded(chosen[way])
    if way == "another build":
        return built() | {
            "lib/ledchain/_built/_gone.mpy": b"M",
            "lib/ledchain/_built/_core.mpy": b"",
        }
    if version == "mip":
        return (board_after("0.2.0 .mpy", chosen) if route else {}) | dict(mip_writes())
    if route == "over 0.1.0":
        return board_after("0.1.0 .mpy", chosen) | dict(mip_writes(version))
    if route == "mip":
        packages = [name for name in repository(version) if name.startswith("package")]
        return dict(each for name in packages for each in mip_writes(version, name))
    files = released_source(version)
    return recorded({path.replace(".py", route): files[path] for path in files})


def deployed(files, way, chosen):
    board = Memory(files)
    install(board, chosen[way], {}, chosen["known"])
    return board


def says_to_install_again(files, entrance):
    return files.get(f"lib/{entrance}") == UNFINISHED


def package(files, entrance):
    """Its code. `ledchain_pio` is part of `ledchain`."""
    is_boards = "_boards" in entrance
    return {
        path: content
        for path, content in files.items()
        if ("_boards/" in path) == is_boards and path != MANIFEST
    }


def assert_never_mixed(before, states):
    for entrance in ENTRANCES:
        whole = package(before, entrance), package(states[-1], entrance)
        for state in states:
            assert says_to_install_again(state, entrance) or package(state, entrance) in whole


@pytest.mark.parametrize("way", DEPLOYS)
@pytest.mark.parametrize("earlier", EARLIER)
def test_deploy_leaves_its_own_files_and_the_users(chosen, earlier, way):
    before = board_after(earlier, chosen) | USERS
    board = deployed(before, way, chosen)
    assert board.files == recorded(chosen[way]) | USERS
    assert_never_mixed(before, [before, *board.states])
    # One that is cut off is mended by the same again, and by any other.
    for number, state in enumerate(board.states[::29]):
        other = DEPLOYS[number % len(DEPLOYS)]
        assert deployed(state, other, chosen).files == recorded(chosen[other]) | USERS


@pytest.mark.parametrize("earlier", EARLIER)
def test_mip_hides_whatever_was_there(chosen, earlier, tmp_path):
    before = board_after(earlier, chosen)
    board = Memory(before)
    for path, content in mip_writes():
        board.write(path, content)
    assert_never_mixed(before, board.states)
    put(tmp_path, board.files)
    printed = run_micropython(f"""
sys.path[:] = [{str(tmp_path / "lib")!r}]
class Hardware:  # this build has no pins
    Pin = bitstream = freq = mem32 = None
    board_id = "raspberry_pi_pico"
sys.modules["board"] = Hardware
import ledchain_boards
wiring = ledchain_boards.wiring
sys.modules["machine"] = Hardware
import ledchain
from ledchain import Strip, Panel, chips, effects, interop, layouts, panels, stream, text
from ledchain.effects import Fire
import ledchain.compat
print(ledchain.__version__, wiring.strip)
for name, module in sys.modules.items():
    if name.startswith("ledchain") and "/_built" not in module.__file__:
        print(name)
""")
    version, pin, *unbuilt = printed.split()
    assert (version, pin, sorted(unbuilt)) == (__version__, "2", ["ledchain", "ledchain_boards"])


def test_an_unfinished_install_says_so_over_a_stale_mpy(chosen, tmp_path):
    put(tmp_path, board_after("0.2.0 .mpy", chosen) | dict(mip_writes()[:9]))
    printed = run_micropython(f"""
sys.path[:] = [{str(tmp_path / "lib")!r}]
for name in "ledchain", "ledchain_boards":
    try:
        __import__(name)
    except ImportError as error:
        print(error)
""")
    assert printed.count("install did not finish: install it again") == 2


def test_what_switches_a_package_is_written_at_once():
    switches = [content for path, content in mip_writes() if path.endswith(".py")]
    assert len(switches) == 4
    assert max(map(len, switches)) <= 256


@pytest.mark.parametrize("version", RELEASES)
def test_mip_on_a_pico_w_without_a_free_block_says_to_install_again(version):
    disk = pico_w_disk(dict(mip_writes(version)))
    with suppress(LittleFSError):
        for number in range(1000):
            write(disk, f"log{number}", bytes(4000))
    with pytest.raises(LittleFSError) as failure:
        for path, content in mip_writes():
            write(disk, path, content)
    assert failure.value.code == -errno.ENOSPC
    for entrance in ENTRANCES:
        with disk.open(f"lib/{entrance}", "rb") as file:
            assert file.read() == UNFINISHED


def test_source_without_its_extras_leaves_room_on_a_pico():
    library = Library("micropython", is_source=True)
    files = without_extras(library, {"main.py": b"from ledchain import Strip, effects, text"})
    littlefs(1408 << 10, files | {"log": bytes(50_000)})  # raises if they do not fit
    assert "lib/ledchain/panels.py" in files
    assert "lib/ledchain/lamp/__init__.py" not in files
    with_lamp = without_extras(library, {"main.py": b"from ledchain import lamp"})
    assert "lib/ledchain/lamp/__init__.py" in with_lamp


def test_source_is_copied_as_it_is(chosen):
    assert chosen["deploy --source"] == source_for("micropython")
    assert chosen["deploy"] == dict(mip_writes())
