"""The one-line faults that can be planted in the Python model's rules for version 1."""

import ast
import importlib
import inspect
import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from types import FunctionType

MODULES = ("bits", "headers", "decoder", "slice_data", "blocks", "state", "intra", "motion", "inter", "interpolation",
           "filters", "scaling", "optical_flow", "loop")
SWAPS: list[tuple[type[ast.AST], type[ast.AST]]] = [
    (ast.Add, ast.Sub), (ast.Lt, ast.LtE), (ast.Gt, ast.GtE), (ast.Eq, ast.NotEq), (ast.And, ast.Or)]
OTHER = {**dict(SWAPS), **{b: a for a, b in SWAPS}}
# The arguments of these calls, from this one on, only say what to refuse.
BOUNDS = {"require": 0, "legal": 2, "u": 3, "ue": 2, "se": 1}


@dataclass(frozen=True)
class Fault:
    function: FunctionType
    line: int
    change: str
    source: str  # of the whole function, with the fault

    @property
    def place(self) -> tuple[str, int]:
        return self.function.__code__.co_filename, self.line

    @property
    def name(self) -> str:
        return f"{self.function.__module__.removeprefix('model.')}.{self.function.__qualname__}"

    def plant(self) -> None:
        """For good, so do it in a process of its own."""
        made: dict[str, FunctionType] = {}
        exec("from __future__ import annotations\n" + self.source, self.function.__globals__, made)
        self.function.__code__ = made[self.function.__name__].__code__


def functions() -> Iterator[FunctionType]:
    for module in (importlib.import_module(f"model.{name}") for name in MODULES):
        classes = [each for each in vars(module).values() if inspect.isclass(each)]
        for member in (each for space in (module, *classes) for each in vars(space).values()):
            function = inspect.unwrap(member) if callable(member) else member
            if isinstance(function, FunctionType) and function.__code__.co_filename == module.__file__:
                if not (function.__doc__ or "").startswith("v2"):
                    yield function


def expressions(node: ast.AST, lines: list[str]) -> Iterator[ast.expr]:
    """Less those that serve version 2, or only refuse a stream."""
    if isinstance(node, ast.stmt) and re.search(r"# v2|\bv2\b.*:$", lines[node.lineno - 1].partition("def ")[0]):
        return
    if isinstance(node, ast.BoolOp) and ast.unparse(node.values[0]).endswith("v2"):
        return
    children = list(ast.iter_child_nodes(node))
    if isinstance(node, ast.Call):
        name = ast.unparse(node.func).rpartition(".")[2]
        children = [child for child in children if child not in node.args[BOUNDS.get(name, len(node.args)):]]
    if isinstance(node, ast.expr):
        yield node
    for child in children:
        yield from expressions(child, lines)


def slip(node: ast.expr) -> bool:
    """Changes a number by one, or an operator to its nearest kin. False if the node has neither."""
    if isinstance(node, ast.Constant) and type(node.value) is int:
        node.value += 1
    elif isinstance(node, (ast.BinOp, ast.BoolOp)) and type(node.op) in OTHER:
        setattr(node, "op", OTHER[type(node.op)]())
    elif isinstance(node, ast.Compare) and type(node.ops[0]) in OTHER:
        setattr(node, "ops", [OTHER[type(node.ops[0])](), *node.ops[1:]])
    elif isinstance(node, ast.Name) and node.id in ("min", "max"):
        node.id = "max" if node.id == "min" else "min"
    else:
        return False
    return True


def all_faults() -> Iterator[Fault]:
    for function in functions():
        lines, first = inspect.getsourcelines(function)
        text = textwrap.dedent("".join(lines))
        tree = ast.parse(text).body[0]
        assert isinstance(tree, ast.FunctionDef)
        tree.decorator_list = []
        for node in [each for statement in tree.body for each in expressions(statement, text.splitlines())]:
            before, fields = ast.unparse(node), dict(vars(node))
            if slip(node):
                change = f"{before} becomes {ast.unparse(node)}, at column {node.col_offset}"
                yield Fault(function, first + node.lineno - 1, change, ast.unparse(tree))
                vars(node).update(fields)
