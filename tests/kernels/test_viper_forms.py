"""Forms that some release of MicroPython miscompiles. `_kernels/viper/__init__.py` has the rule."""

import ast

import pytest

from compiled import IMPORT_ROOTS, ROOT

IN_REGISTERS = 3
CASTS = ("int", "uint")
LONGEST_OFFSET = 31  # beyond it, a store may move the pointer itself


def called(node):
    return node.func.id if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) else None


def bare(node):
    """The variable's name, if `node` is compiled to no more than a variable."""
    if called(node) in CASTS:
        return bare(node.args[0])
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.UAdd):
        return bare(node.operand)
    return node.id if isinstance(node, ast.Name) else None


def miscompiled(function):
    nodes = [node for statement in function.body for node in ast.walk(statement)]
    names = [node for node in nodes if isinstance(node, ast.Name)]
    assigned = {name.id for name in names if isinstance(name.ctx, ast.Store)}
    names.sort(key=lambda name: (name.lineno, name.col_offset))
    arguments = function.args.args
    variables = [each.arg for each in arguments] + [n.id for n in names if n.id in assigned]
    in_registers = list(dict.fromkeys(variables))[:IN_REGISTERS]
    bytewise = {each.arg for each in arguments if bare(each.annotation) == "ptr8"}
    for node in nodes:
        if isinstance(node, ast.Assign) and called(node.value) == "ptr8":
            bytewise.add(bare(node.targets[0]))

    def is_unsafe(node):
        if isinstance(node, ast.UnaryOp) and isinstance(node.op, (ast.USub, ast.Invert)):
            return bare(node.operand) in in_registers
        if not isinstance(node, ast.Subscript):
            return False
        if isinstance(node.slice, ast.Constant):
            return isinstance(node.ctx, ast.Store) and node.slice.value > LONGEST_OFFSET
        is_bytewise = called(node.value) == "ptr8" or bare(node.value) in bytewise - {None}
        return bare(node.slice) in in_registers and not is_bytewise

    return [ast.unparse(node) for node in nodes if is_unsafe(node)]


def viper_functions(source):
    return [
        node
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.FunctionDef)
        and any(ast.unparse(each).endswith("viper") for each in node.decorator_list)
    ]


def test_no_viper_function_has_a_form_that_is_miscompiled():
    found = {
        (path, function.name): miscompiled(function)
        for root in IMPORT_ROOTS
        for path in root.rglob("*.py")
        for function in viper_functions(path.read_text())
    }
    assert len(found) > 30
    assert {path for path, _ in found} >= set(ROOT.glob("drivers/ledchain/_kernels/viper/[!_]*.py"))
    assert {name: forms for name, forms in found.items() if forms} == {}


@pytest.mark.parametrize(
    ("function", "forms"),
    [
        ("f(p: ptr32, i: int):\n p[i] = 0", ["p[i]"]),
        ("f(p: ptr16):\n for i in range(9):\n  x = p[uint(i)]", ["p[uint(i)]"]),
        ("f(b, i: int):\n p = ptr32(b)\n p[i] = ptr16(b)[i]", ["p[i]", "ptr16(b)[i]"]),
        ("f(i: int):\n x = -i\n y = ~x", ["-i", "~x"]),
        ("f(p: ptr8):\n p[32] = 0", ["p[32]"]),
        ("f(p: ptr32, q: ptr8, i: int, j: int):\n p[i + 0] = q[i] + p[j] + -j", []),
    ],
)
def test_the_forms_are_recognised(function, forms):
    [parsed] = viper_functions("@micropython.viper\ndef " + function)
    assert miscompiled(parsed) == forms
