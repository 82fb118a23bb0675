"""The points of a sweep: from lists of values to each run's settings."""

import ast
import math
import operator
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from urllib.parse import quote

from .errors import Error

# Braces that hold a setting are a group of the parameter file's, and are left alone.
FORMULA = re.compile(r'\{([^{}=:"]+)\}')
OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul,
    ast.Div: operator.truediv, ast.Pow: math.pow, ast.USub: operator.neg, ast.UAdd: operator.pos}


def is_key(name: str) -> bool:
    return not name.isidentifier() or name.lower() == "black_holes"


@dataclass(frozen=True)
class Point:
    """The value of each key or variable. The first names the point."""

    values: dict[str, str]

    @property
    def folder(self) -> str:
        name, value = next(iter(self.values.items()))
        return quote(f"{name}={value}", safe="=[],+")

    def evaluate(self, node: ast.expr) -> float:
        if isinstance(node, ast.Constant) and isinstance(node.value, (int, float)):
            return float(node.value)
        if isinstance(node, ast.Name):
            if node.id not in self.values:
                raise ValueError(f"no --vary gives {node.id}")
            return float(self.values[node.id])
        if isinstance(node, ast.UnaryOp) and type(node.op) in OPERATORS:
            return OPERATORS[type(node.op)](self.evaluate(node.operand))
        if isinstance(node, ast.BinOp) and type(node.op) in OPERATORS:
            return OPERATORS[type(node.op)](self.evaluate(node.left), self.evaluate(node.right))
        raise ValueError("a formula may hold numbers, variables, brackets and + - * / **")

    def fill(self, text: str) -> str:
        """The text with each {formula} replaced by its value."""
        def value(match: re.Match[str]) -> str:
            try:
                return repr(self.evaluate(ast.parse(match[1].strip(), mode="eval").body))
            except (ArithmeticError, SyntaxError, ValueError) as problem:
                raise Error(f"cannot evaluate {match[0]} at {self.folder}: {problem}") from problem
        return FORMULA.sub(value, text)

    def settings(self, common: Sequence[str]) -> list[str]:
        return [*map(self.fill, common),
                *(f"{name}={value}" for name, value in self.values.items() if is_key(name))]


def make_points(lists: Sequence[Sequence[str]], texts: Sequence[str]) -> list[Point]:
    """`lists` are each a name and its values, taken in step. `texts` hold the formulae."""
    # A key's letter case means nothing, but variables such as D and d differ.
    lists = [[name.lower() if is_key(name) else name, *values] for name, *values in lists]
    names = [name for name, *_ in lists]
    used = re.findall(r"\w+", " ".join(FORMULA.findall("\n".join(texts))))
    for name, *values in lists:
        if not values:
            raise Error(f"--vary {name} has no values. Write --vary NAME VALUE VALUE ...")
        if len(values) != len(lists[0]) - 1:
            raise Error(f"--vary {name} and --vary {names[0]} need equally many values")
        if names.count(name) > 1:
            raise Error(f"--vary {name} is given twice")
        if not is_key(name) and name not in used:
            raise Error(f"{name} is not a key, and no formula uses it. Give a whole key, as in "
                        f"spacetime.dimensions, or add --set 'KEY={{{name}}}'")
    if len(set(lists[0][1:])) < len(lists[0]) - 1:
        raise Error(f"the values of {names[0]} name the runs, so they must all differ")
    return [Point(dict(zip(names, values))) for values in zip(*(row[1:] for row in lists))]
