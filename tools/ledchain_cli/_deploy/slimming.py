"""Takes out of source what a board never runs, but would spend memory on reading.

Every line keeps its number, so a traceback still points into the library's real source.
"""

import ast
import io
import tokenize
from collections.abc import Iterator, Mapping
from itertools import accumulate
from typing import NamedTuple

_MACHINE_CODE = ("micropython.viper", "micropython.asm_thumb")  # these compilers read annotations


class _Cut(NamedTuple):
    start: int
    end: int
    instead: bytes = b""


def slimmed(files: Mapping[str, bytes]) -> dict[str, bytes]:
    """`files`, with no docstring, comment, annotation or `TYPE_CHECKING` block in the source."""
    return {
        path: _Module(content).slimmed() if path.endswith(".py") else content
        for path, content in files.items()
    }


class _Module:
    def __init__(self, source: bytes) -> None:
        self._source = source
        self._line_starts = [0, *accumulate(map(len, source.splitlines(keepends=True)))]

    def slimmed(self) -> bytes:
        source, kept, done = self._source, bytearray(), 0
        for start, end, instead in sorted([*self._cuts(ast.parse(source)), *self._comments()]):
            if start >= done:  # or else it lies within the last cut
                kept += source[done:start] + instead if instead else source[done:start].rstrip(b" ")
                kept += b"\n" * source.count(b"\n", start, end)
                done = end
        return bytes(kept + source[done:])

    def _comments(self) -> Iterator[_Cut]:
        for token in tokenize.tokenize(io.BytesIO(self._source).readline):
            if token.type == tokenize.COMMENT:
                line, column = token.start
                start = self._line_starts[line - 1] + len(token.line[:column].encode())
                yield _Cut(start, start + len(token.string.encode()))

    def _cuts(self, node: ast.AST) -> Iterator[_Cut]:
        match node:
            case ast.FunctionDef() if any(
                ast.unparse(decorator) in _MACHINE_CODE for decorator in node.decorator_list
            ):
                return
            case ast.If(ast.Name("TYPE_CHECKING"), body, otherwise):
                first = body[0]  # a decorator stands before the start of its function
                line = min(each.lineno for each in (first, *getattr(first, "decorator_list", ())))
                start = self._line_starts[line - 1] + first.col_offset
                yield _Cut(start, self._end(body[-1]), b"pass")
                for statement in otherwise:
                    yield from self._cuts(statement)
                return
            case ast.Expr(ast.Constant(str())) | ast.AnnAssign(value=None):
                yield _Cut(self._start(node), self._end(node), b"pass")
            case (
                ast.arg(annotation=ast.expr() as annotation) | ast.AnnAssign(annotation=annotation)
            ):
                yield from self._annotation(b":", annotation)
            case (
                ast.FunctionDef(returns=ast.expr() as annotation)
                | ast.AsyncFunctionDef(returns=ast.expr() as annotation)
            ):
                yield from self._annotation(b"->", annotation)
        for child in ast.iter_child_nodes(node):
            yield from self._cuts(child)

    def _annotation(self, mark: bytes, annotation: ast.expr) -> Iterator[_Cut]:
        """One that is in brackets, or takes several lines, stays."""
        start = self._start(annotation) - len(mark + b" ")
        if (
            self._source.startswith(mark + b" ", start)
            and annotation.lineno == annotation.end_lineno
        ):
            yield _Cut(start, self._end(annotation))

    def _start(self, node: ast.stmt | ast.expr) -> int:
        return self._line_starts[node.lineno - 1] + node.col_offset

    def _end(self, node: ast.stmt | ast.expr) -> int:
        assert node.end_lineno and node.end_col_offset is not None
        return self._line_starts[node.end_lineno - 1] + node.end_col_offset
