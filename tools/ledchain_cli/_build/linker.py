"""Shares a program's definitions out among bundles, and leaves out those that nothing uses."""

import ast
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from ledchain._base.late import MODULES, choices
from ledchain_cli._build.bundles import COPIED, FALLBACK, Bundle
from ledchain_cli._build.program import BuildError, Program, Statement
from ledchain_cli._build.simplify import Function, decorated

_ALSO_PUBLIC = ("__all__", "__getattr__", "__version__", "_late")  # the last, for tools
_MUTABLE = ast.Call | ast.List | ast.Dict | ast.Set | ast.ListComp | ast.DictComp


@dataclass(eq=False)
class Unit:
    """What one bundle gets."""

    bundle: Bundle
    above: list["Unit"]
    statements: set[Statement] = field(default_factory=set)
    exports: dict[str, str] = field(default_factory=dict)  # definitions, by the names they keep
    imports: dict[str, "Unit | None"] = field(default_factory=dict)  # None is the firmware
    own: set[str] = field(default_factory=set)


class Linker:
    """`units` has the bundles that got anything, and `table` those of each name in `late`."""

    def __init__(self, program: Program, package: str, bundles: Sequence[Bundle]) -> None:
        self._program = program
        self._rebound = {
            name for node in program.nodes() if isinstance(node, ast.Global) for name in node.names
        }
        self._units: dict[str, Unit] = {}
        self._holders: dict[str, Unit] = {}  # of whole modules
        self._left_to_fallback: list[str] = []
        self.table: dict[str, list[str]] = {}
        for bundle in bundles:
            parents = [self._units[name] for name in bundle.above.split()]
            above = [each for parent in parents for each in (*parent.above, parent)]
            unit = self._units[bundle.name] = Unit(bundle, list(dict.fromkeys(above)))
            public = [f"{package}.{bundle.name}"] * (bundle.name[0] != "_")
            late = self._left_to_fallback if bundle.name == FALLBACK else []
            for held in public + bundle.holds.split() + late:
                self._hold(unit, package + held if held[0] == "." else held)
        self.units = [unit for unit in self._units.values() if unit.statements or unit.exports]

    def _hold(self, unit: Unit, held: str) -> None:
        if held in MODULES:
            self._hold_late(unit, held)
        elif held.endswith(":_check"):  # which other builds must find by its name
            unit.exports["_check"] = held
            self._reach(unit, held)
        elif ":" in held:
            self._reach(unit, held)
        else:
            self._hold_module(unit, held)

    def _hold_late(self, unit: Unit, name: str) -> None:
        """Of several flavours a board gets the fastest, and the last in case that is refused."""
        modules = choices(name, self._program.runtime)
        if not (modules and modules[0]):
            self.table[name] = [""]
            return
        first, last = modules[0], modules[-1]
        holder = self._hold_module(self._holders.get(first, unit), first, name)
        self.table[name] = [holder.bundle.name]
        if last is None:
            self.table[name].append("")
        elif holder.bundle.refusable:
            other = self._holders.get(last, holder)
            self.table[name].append(FALLBACK if other is holder else other.bundle.name)
            if other is holder:
                self._left_to_fallback.append(last)

    def _hold_module(self, unit: Unit, module: str, wanted: str = "") -> Unit:
        """Export a public module's public names, or else those that some code asks a module for."""
        self._holders.setdefault(module, unit)
        for name in self._program.offers[module]:
            if is_public(module):
                is_exported = name[0] != "_" or name in _ALSO_PUBLIC
            else:
                is_exported = name[0] != "_" and name in {*self._program.attributes, wanted}
            if is_exported:
                definition = self._program.resolve(f"{module}:{name}")
                if unit.exports.setdefault(name, definition) != definition:
                    raise BuildError(f"{unit.bundle.name} would have two of {name}: rename one")
                self._reach(unit, definition)
        return unit

    def _reach(self, unit: Unit, name: str) -> None:
        """Let `unit` use a definition: by importing it, or by taking it in with all that it uses."""
        if name in unit.own or name in unit.imports:
            return
        statements = self._program.definitions.get(name)
        if not statements:
            if name.startswith("ledchain"):
                raise BuildError(f"{unit.bundle.name} needs {name}, which this runtime lacks")
            unit.imports[name] = None
            return
        if source := next((each for each in unit.above if name in each.own), None):
            unit.imports[name] = source
            return
        self._check_copy(unit, name, statements)
        unit.own.add(name)
        for statement in statements + self._program.definitions.get(statements[0].module, []):
            self._check_machine_code(unit, statement)
            unit.statements.add(statement)
            for other in statement.sets + statement.uses:
                self._reach(unit, other)

    def _check_copy(self, unit: Unit, name: str, statements: Iterable[Statement]) -> None:
        """Two of a function do no harm. Two of a class or a list would."""
        has_state = name in self._rebound or any(
            not isinstance(each.node, Function)
            and any(isinstance(node, ast.ClassDef | _MUTABLE) for node in ast.walk(each.node))
            for each in statements
        )
        for other in self._units.values() if has_state and name not in COPIED else ():
            if name in other.own and not (unit.bundle.name == FALLBACK and other.bundle.refusable):
                raise BuildError(
                    f"{other.bundle.name} and {unit.bundle.name} both need {name}:"
                    " put it in a bundle that is above both"
                )

    def _check_machine_code(self, unit: Unit, statement: Statement) -> None:
        if not unit.bundle.refusable and any(
            isinstance(node, Function) and decorated(node, "viper", "native", "asm_thumb")
            for node in ast.walk(statement.node)
        ):
            raise BuildError(f"{statement.path} has machine code: hold it in a refusable bundle")


def is_public(module: str) -> bool:
    return "._" not in module and not module.startswith("ledchain_pio")
