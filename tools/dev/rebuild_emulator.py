"""Compiles rp2040py's extensions for this Python, which makes the firmware tests much faster.

Its wheel is built for the stable ABI, which costs a look-up on every call, and ships its C files.
The result is the same emulator. With no compiler, the wheel's own build stays in use.
"""

import re
import shlex
import subprocess
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import distribution
from pathlib import Path

SUFFIX = sysconfig.get_config_var("EXT_SUFFIX")  # Python prefers this to ".abi3.so"

# Two more look-ups are made at every instruction, and take a third of the time: whether Python has
# overridden a method of the processor, its bus or its clock, and whether the loop should stop.
NEVER_OVERRIDDEN = ("_cortex_m0_core", "_rp2040", "_simulation_clock")
LOOK_UP = "if (unlikely(__pyx_skip_dispatch)) ;"
# The mocks do override the bus's wide accesses, but only to trap those that are unaligned.
WIDE_ACCESS = re.compile(
    r"(?s)(RP2040_(?:read|write)_uint(16|32)\([^;{]*__pyx_skip_dispatch\) \{.*?)"
    + re.escape(LOOK_UP)
)
READ_SLOT = """
#include <Python.h>
#include <structmember.h>
static PyObject *read_slot(PyObject *object, PyObject *name) {
    static PyTypeObject *type;
    static Py_ssize_t offset;
    if (Py_TYPE(object) != type) {
        PyObject *slot = _PyType_Lookup(Py_TYPE(object), name);
        if (!slot || Py_TYPE(slot) != &PyMemberDescr_Type) return PyObject_GetAttr(object, name);
        type = (PyTypeObject *)Py_NewRef(Py_TYPE(object));
        offset = ((PyMemberDescrObject *)slot)->d_member->offset;
    }
    return Py_NewRef(*(PyObject **)((char *)object + offset));
}
"""


def only_if_unaligned(access: re.Match[str]) -> str:
    mask = int(access[2]) // 8 - 1
    return f"{access[1]}if (likely(!(__pyx_v_address & {mask})) || __pyx_skip_dispatch) ;"


def tuned(source: Path) -> str:
    code = source.read_text(encoding="utf-8")
    if source.stem in NEVER_OVERRIDDEN:
        return WIDE_ACCESS.sub(only_if_unaligned, code).replace(LOOK_UP, "if (1) ;")
    stopped = "(__pyx_v_simulator, __pyx_mstate_global->__pyx_n_u_stopped)"
    if stopped in code:
        code = code.replace("__Pyx_PyObject_GetAttrStr" + stopped, "read_slot" + stopped)
        return "#define PY_SSIZE_T_CLEAN" + READ_SLOT + code
    return code


def is_built(source: Path) -> bool:
    built = source.with_suffix(SUFFIX)
    return built.exists() and built.stat().st_mtime > Path(__file__).stat().st_mtime


def build(source: Path) -> None:
    linker = shlex.split(sysconfig.get_config_var("LDSHARED") or "cc -shared")
    include = sysconfig.get_paths()["include"]
    flags = ["-O2", "-fPIC", "-w", "-DNDEBUG", f"-I{include}"]
    command = [*linker, *flags, "-x", "c", "-", "-o", source.with_suffix(".new")]
    subprocess.run(command, input=tuned(source).encode(), check=True)


def main() -> None:
    folder = Path(str(distribution("rp2040py").locate_file("rp2040py/native")))
    sources = sorted(folder.glob("*.c"), key=lambda source: -source.stat().st_size)
    if all(map(is_built, sources)):
        return
    print("Compiling the emulator for this Python, once.")
    try:
        with ThreadPoolExecutor() as pool:
            list(pool.map(build, sources))
    except (OSError, subprocess.CalledProcessError) as error:
        print(f"That failed ({error}), so the firmware tests will be slower.")
        return
    for source in sources:  # all or none, as the modules share types
        source.with_suffix(".new").replace(source.with_suffix(SUFFIX))


if __name__ == "__main__":
    main()
