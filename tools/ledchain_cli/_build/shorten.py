"""Saves the heap that names and error texts take. No name that a user can see is changed."""

import ast
import itertools
import re
from collections import Counter
from collections.abc import Iterator

from ledchain_cli._build.scopes import arguments
from ledchain_cli._build.simplify import Function, decorated

# A board keeps each new name in its heap. These are in every firmware already, and so cost nothing.
_FREE_NAMES = """
EIO erf sep sub acos argv asin atan ceil copy dump erfc fabs fmod imag log2 modf path real seed seek
sort stat tell EBADF EPERM acosh asinh atan2 atanh chdir clear crc32 deque dumps expm1 floor flush
frexp isinf isnan ldexp loads log10 match mkdir rfind rmdir stdin trunc uname union EACCES EAGAIN
EEXIST EINVAL EISDIR ENODEV ENOENT ENOMEM append center choice decode extend getcwd insert lstrip
mktime remove rename rindex rsplit rstrip search stderr stdout unlink ENOBUFS collect degrees
disable discard fromhex isalpha isdigit islower isspace isupper maxsize popitem popleft radians
randint replace reverse statvfs uniform urandom EALREADY ENOTCONN calcsize copysign endswith
fromkeys getvalue isfinite issubset platform readline to_bytes ETIMEDOUT byteorder errorcode
isenabled localtime pack_into randrange readlines unhexlify EADDRINUSE ECONNRESET EOPNOTSUPP
a2b_base64 appendleft b2a_base64 from_bytes isdisjoint issuperset namedtuple rpartition setdefault
splitlines startswith EINPROGRESS OrderedDict getrandbits unpack_from ECONNABORTED ECONNREFUSED
EHOSTUNREACH intersection version_info implementation intersection_update symmetric_difference
symmetric_difference_update
""".split()
_FOR_ARGUMENTS = 20
_LONGEST_INTERNED = 10  # a string this short is kept as a name is, and is not worth moving
# Python raises these in its ordinary work, as at the end of a loop, where flash would be too slow.
_ROUTINE_ERRORS = {"AttributeError", "ImportError", "IndexError"}


def short_globals(taken: set[str], hidden: bool) -> Iterator[str]:
    """Names for a bundle's globals. `hidden` ones begin with an underscore, for a public module."""
    free = [] if hidden else _FREE_NAMES[_FOR_ARGUMENTS:]
    numbered = (f"_{number}" for number in itertools.count())
    return (name for name in itertools.chain(free, numbered) if name not in taken)


def shorten_arguments(function: Function, kept: set[str]) -> None:
    if decorated(function, "asm_thumb"):  # whose arguments are registers
        return
    inside = [node for statement in function.body for node in ast.walk(statement)]
    taken = {getattr(node, "id", None) or getattr(node, "arg", None) for node in ast.walk(function)}
    free = (name for name in _FREE_NAMES[:_FOR_ARGUMENTS] if name not in taken)
    old = [each.arg for each in arguments(function) if each.arg not in kept]
    new = dict(zip(old, free, strict=False))
    for node in inside + arguments(function):
        if isinstance(node, ast.Name):
            node.id = new.get(node.id, node.id)
        elif isinstance(node, ast.arg):
            node.arg = new.get(node.arg, node.arg)


def shorten_attributes(classes: list[ast.ClassDef], everything: list[ast.AST]) -> None:
    """Rename the `self._names` that only `classes` know of, for as long as free names last."""
    own: dict[str, list[tuple[ast.AST, str]]] = {}
    for node in (node for each in classes for node in ast.walk(each)):
        if isinstance(node, ast.Attribute) and ast.unparse(node.value) == "self":
            own.setdefault(node.attr, []).append((node, "attr"))
    for node in (node for each in classes for node in each.body if isinstance(node, Function)):
        own.setdefault(node.name, []).append((node, "name"))
    fields = "attr", "name", "id", "value"
    said = (getattr(node, field, None) for node in everything for field in fields)
    uses = Counter(word for word in said if isinstance(word, str))
    private = [name for name in own if re.match("_[^_]", name) and len(own[name]) == uses[name]]
    for old, new in zip(private, (name for name in _FREE_NAMES if not uses[name]), strict=False):
        for node, field in own[old]:
            setattr(node, field, new)


class ErrorTexts(ast.NodeTransformer):
    """Moves the texts of errors to `file`, a line each. A call of `reader` takes each one's place."""

    def __init__(self, reader: str) -> None:
        self.file = b""
        self._reader = reader
        self._places: dict[str, int] = {}
        self._in_error = False

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        if any(getattr(each, "id", None) in _ROUTINE_ERRORS for each in ast.walk(node)):
            return node
        last = node.body[-1]
        return self._within(node, isinstance(last, ast.Return) and _makes_error(last.value))

    def visit_Raise(self, node: ast.Raise) -> ast.AST:
        return self._within(node, True)

    def visit_Call(self, node: ast.Call) -> ast.AST:
        if self._in_error and isinstance(node.func, ast.Attribute) and node.func.attr == "format":
            template = node.func.value
            if isinstance(template, ast.Constant) and _is_movable(template.value):
                return self._moved(str(template.value), [self.visit(each) for each in node.args])
        return self._within(node, _makes_error(node))

    def visit_Constant(self, node: ast.Constant) -> ast.AST:
        if self._in_error and _is_movable(node.value):
            return self._moved(str(node.value).replace("{", "{{").replace("}", "}}"), [])
        return node

    def _within(self, node: ast.AST, is_error: bool) -> ast.AST:
        outer = self._in_error
        self._in_error = outer or is_error
        self.generic_visit(node)
        self._in_error = outer
        return node

    def _moved(self, template: str, values: list[ast.expr]) -> ast.Call:
        if template not in self._places:
            self._places[template] = len(self.file)
            self.file += template.encode() + b"\n"
        place = ast.Constant(self._places[template])
        return ast.Call(ast.Name(self._reader, ast.Load()), [place, *values], [])


def _makes_error(node: ast.expr | None) -> bool:
    return isinstance(node, ast.Call) and ast.unparse(node.func).lower().endswith("error")


def _is_movable(value: object) -> bool:
    return isinstance(value, str) and len(value) > _LONGEST_INTERNED and "\n" not in value
