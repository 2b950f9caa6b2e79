"""Takes out of a module what only readers, type checkers and other runtimes need."""

import ast

Function = ast.FunctionDef | ast.AsyncFunctionDef


def decorated(node: Function, *kinds: str) -> bool:
    """Whether it is one of these kinds of machine code, such as "viper"."""
    return any(ast.unparse(each).removeprefix("micropython.") in kinds for each in node.decorator_list)


def literal(value: object) -> ast.expr:
    return ast.parse(repr(value), mode="eval").body


class Fold(ast.NodeTransformer):
    """Keeps only the branch that is taken, where a test is a constant."""

    def generic_visit(self, node: ast.AST) -> ast.AST:
        super().generic_visit(node)
        if getattr(node, "body", None) == [] and not isinstance(node, ast.Module):
            node.body = [ast.copy_location(ast.Pass(), node)]  # pyright: ignore
        return node

    def visit_If(self, node: ast.If) -> ast.AST | list[ast.stmt]:
        self.generic_visit(node)
        if not isinstance(node.test, ast.Constant):
            return node
        taken = node.body if node.test.value else node.orelse
        return [each for each in taken if not isinstance(each, ast.Pass)]

    def visit_IfExp(self, node: ast.IfExp) -> ast.AST:
        self.generic_visit(node)
        if not isinstance(node.test, ast.Constant):
            return node
        return node.body if node.test.value else node.orelse

    def visit_UnaryOp(self, node: ast.UnaryOp) -> ast.AST:
        self.generic_visit(node)
        if isinstance(node.op, ast.Not) and isinstance(node.operand, ast.Constant):
            return ast.Constant(not node.operand.value)
        return node

    def visit_BoolOp(self, node: ast.BoolOp) -> ast.AST:
        self.generic_visit(node)
        while node.values[1:] and isinstance(first := node.values[0], ast.Constant):
            if bool(first.value) == isinstance(node.op, ast.Or):
                return first
            del node.values[0]
        return node if node.values[1:] else node.values[0]


class Strip(Fold):
    """Drops docstrings and annotations, and settles what depends on the runtime."""

    def __init__(self, runtime: str) -> None:
        self._runtime = runtime

    def visit_Name(self, node: ast.Name) -> ast.AST:
        is_read = isinstance(node.ctx, ast.Load)
        return ast.Constant(False) if node.id == "TYPE_CHECKING" and is_read else node

    def visit_Assign(self, node: ast.Assign) -> ast.AST | None:
        return None if ast.unparse(node.targets[0]) == "TYPE_CHECKING" else self.generic_visit(node)

    def visit_Compare(self, node: ast.Compare) -> ast.AST:
        other, test = node.comparators[0], node.ops[0]
        if ast.unparse(node.left) == "sys.implementation.name" and isinstance(other, ast.Constant):
            return ast.Constant((other.value == self._runtime) == isinstance(test, ast.Eq))
        return self.generic_visit(node)

    def visit_Expr(self, node: ast.Expr) -> ast.AST | None:
        return None if isinstance(node.value, ast.Constant) else self.generic_visit(node)

    def visit_Assert(self, node: ast.Assert) -> None:
        """These only narrow types."""

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.AST | None:
        if node.value is None:
            return None
        return self.generic_visit(ast.copy_location(ast.Assign([node.target], node.value), node))

    def visit_FunctionDef(self, node: Function) -> ast.AST:
        if not decorated(node, "viper"):  # whose annotations choose machine types
            node.returns = None
            for each in ast.walk(node.args):
                if isinstance(each, ast.arg):
                    each.annotation = None
        return self.generic_visit(node)

    visit_AsyncFunctionDef = visit_FunctionDef

    def visit_JoinedStr(self, node: ast.JoinedStr) -> ast.AST:
        """As a call of `format`, which is what a board makes of it."""
        template, values = "", []
        for part in node.values:
            if isinstance(part, ast.FormattedValue):
                conversion = f"!{chr(part.conversion)}" if part.conversion > 0 else ""
                spec = ":" + ast.unparse(part.format_spec)[2:-1] if part.format_spec else ""
                template += "{" + conversion + spec + "}"
                values.append(self.visit(part.value))
            else:
                template += ast.literal_eval(part).replace("{", "{{").replace("}", "}}")
        return ast.Call(ast.Attribute(ast.Constant(template), "format", ast.Load()), values, [])
