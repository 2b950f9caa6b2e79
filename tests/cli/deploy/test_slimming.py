"""Slimmed source does what the library's source does, on the same lines."""

import ast

from ledchain_cli._deploy.outline import running
from ledchain_cli._deploy.slimming import slimmed
from ledchain_mocks.firmware import library_files

SOURCE = '''"""Two
lines."""
if TYPE_CHECKING:
    @overload
    def f(): ...  # within
else:
    size: int = "×#"  # why
class A:
    width: int
    def f(self, x: "int | None" = 1, *rest: str) -> "A":
        """Only this."""
@micropython.viper
def g(x: ptr8) -> int:
    return x[0]
'''
SLIMMED = """pass

if TYPE_CHECKING:
    pass

else:
    size = "×#"
class A:
    pass
    def f(self, x = 1, *rest):
        pass
@micropython.viper
def g(x: ptr8) -> int:
    return x[0]
"""


def test_what_goes_and_what_stays():
    files = {"a.py": SOURCE.encode(), "a.ledfont": b"# \x89"}
    assert slimmed(files) == files | {"a.py": SLIMMED.encode()}


def what_runs(source):
    """Each expression and its line, less the names that are only annotated."""
    nodes = list(running(ast.parse(source)))
    bare = [node.target for node in nodes if isinstance(node, ast.AnnAssign) and not node.value]
    declared = {node for target in bare for node in ast.walk(target)}
    leaves = (ast.Name, ast.Constant, ast.alias)
    return [
        (node.lineno, ast.dump(node) if isinstance(node, leaves) else type(node))
        for node in nodes
        if isinstance(node, (ast.expr, ast.alias)) and node not in declared
    ]


def test_the_library_runs_the_same_code_on_the_same_lines():
    sources = {path: source for path, source in library_files().items() if path.endswith(".py")}
    for path, source in slimmed(sources).items():
        assert what_runs(source) == what_runs(sources[path]), path
