"""Which ledchain a board has, and whether it is whole."""

import re
import zlib
from collections.abc import Collection, Mapping
from typing import Literal, NamedTuple

from ledchain import __version__
from ledchain_cli._build.prebuilt import shipped
from ledchain_cli._deploy.library import Library
from ledchain_cli._doctor.report import Report, some_of

Form = Literal["built", "source", "frozen"]

_CURE = "Run `ledchain deploy`."
_INIT = "ledchain/__init__"


class Survey(NamedTuple):
    """What board/survey.py found."""

    version: str
    file: str
    error: str
    files: Mapping[str, int]
    deployed: Collection[str] = ()


def judge(survey: Survey, runtime: str, report: Report) -> Form | None:
    """Report on the install. Returns its form, if the other checks can use it."""
    roots = _by_root(survey.files)
    if survey.error and not roots:
        is_absent = "no module named 'ledchain'" in survey.error
        report.fail("Install", f"{'none' if is_absent else survey.error}. {_CURE}")
        return None
    root = next(iter(roots), "") if survey.error else _root_of(survey.file)
    files = roots.get(root, {})
    is_frozen = not survey.error and not any(path.startswith(_INIT) for path in files)
    is_built = not is_frozen and any(path.startswith("ledchain/_built/") for path in files)
    form = "frozen" if is_frozen else "built" if is_built else "source"
    where = "frozen in the firmware" if is_frozen else f"{form}, in {root}ledchain"
    whole = shipped(runtime) if is_built else Library(runtime, is_source=True).files
    report.is_minimal = not is_frozen and _is_minimal(whole, files, survey.deployed)
    where += ", deployed with --minimal" * report.is_minimal
    faults = []
    if survey.error:
        faults.append(f"it cannot be imported ({survey.error})")
    elif survey.version != __version__:
        faults.append(_other_version(survey.version))
    if is_built and survey.version in ("", __version__):
        faults += _differences(files, whole, report.is_minimal)
    elif not is_built and (twice := sorted(p for p in files if p[:-2] + "mpy" in files)):
        faults.append(f"mixed: {some_of(twice)} hide(s) a precompiled file")
    hidden = [f"{other}ledchain" for other in roots if other != root or is_frozen]
    if hidden and not survey.error:
        faults.append(f"mixed: it hides the copy in {some_of(hidden)}, so remove one of them")
    heading = f"{survey.version or 'unknown version'}, {where}"
    if faults:
        cure = "Only new firmware changes a frozen copy." if is_frozen else _CURE
        report.fail("Install", f"{heading}: {'; '.join(faults)}. {cure}")
        return None
    report.ok("Install", heading + ("; every file is as shipped" if form == "built" else ""))
    return form


def _root_of(file: str) -> str:
    return "/" + file.partition("ledchain/")[0].lstrip("/")


def _by_root(files: Mapping[str, int]) -> dict[str, dict[str, int]]:
    """The files in each folder that holds a ledchain, in the order in which Python looks."""
    roots: dict[str, dict[str, int]] = {}
    for path, checksum in files.items():
        root, slash, rest = path.partition("/ledchain")
        roots.setdefault(root + "/", {})[slash[1:] + rest] = checksum
    return {
        root: roots[root]
        for root in sorted(roots, key=len)
        if any(path.startswith("ledchain/") for path in roots[root])
    }


def _other_version(version: str) -> str:
    theirs, ours = ([*map(int, re.findall(r"\d+", each))] for each in (version, __version__))
    return f"{'newer' if theirs > ours else 'older'} than this command's {__version__}"


def _is_minimal(whole: Collection[str], files: Collection[str], deployed: Collection[str]) -> bool:
    """Whether some of the `whole` library is missing, and just what deploy left out."""
    missing = {path for path in whole if path.removeprefix("lib/") not in files}
    return bool(missing and deployed) and missing == set(whole) - set(deployed)


def _differences(files: Mapping[str, int], whole: Mapping[str, bytes], minimal: bool) -> list[str]:
    """An older install's files may lie beside a build, which never looks at them."""
    wanted = {path.removeprefix("lib/"): zlib.crc32(content) for path, content in whole.items()}
    kinds = {
        "stale or damaged": [
            path for path in wanted if files.get(path, wanted[path]) != wanted[path]
        ],
        "missing": [] if minimal else [path for path in wanted if path not in files],
        "not of this build": [p for p in files if "/_built/" in p and p not in wanted],
    }
    return [f"{kind}: {some_of(sorted(paths))}" for kind, paths in kinds.items() if paths]
