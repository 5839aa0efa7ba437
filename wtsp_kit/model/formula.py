"""A cost function typed as text. simpleeval walks the parsed formula; Python never runs it."""

import ast
import math
import operator
import re
import warnings
from functools import reduce
from itertools import pairwise
from typing import Any

import numpy as np
import simpleeval

MOST_CHARACTERS = 300
_PYTHON_SIGNS = str.maketrans({"^": "**", "×": "*", "·": "*", "−": "-", "≤": "<=", "≥": ">="})
# As in max(1, 0,5*w), which Python would take for three values.
_BOTH_COMMAS = re.compile(r", [^(),]*\d,\d|\d,\d[^(),]*, ")


def _of_one(function: Any) -> Any:
    """numpy would take a second argument as the place to write its result."""
    return lambda value: function(value)


def _of_several(function: Any) -> Any:
    return lambda first, second, *more: reduce(function, (first, second, *more))


_UNARY = ("sqrt", "exp", "log", "log2", "log10", "abs", "floor", "ceil", "sin", "cos")
_FUNCTIONS = {
    "min": _of_several(np.minimum),
    "max": _of_several(np.maximum),
    **{name: _of_one(getattr(np, name)) for name in _UNARY},
}
_REFUSED = (ast.Is, ast.IsNot, ast.In, ast.NotIn, ast.LShift, ast.RShift)
# simpleeval's own +, * and ** guard against long strings and huge integers, and refuse arrays.
_OPERATORS = {op: work for op, work in simpleeval.DEFAULT_OPERATORS.items() if op not in _REFUSED}
_OPERATORS |= {ast.Add: operator.add, ast.Mult: operator.mul, ast.Pow: operator.pow}
_OPERATORS[ast.Not] = lambda value: np.equal(value, 0) * 1.0
_CONSTANTS = {"e": math.e, "pi": math.pi, "inf": math.inf}
_HELP = "write * to multiply, and use w, numbers, + - / ^, 'a if w < b else c', and " + ", ".join(
    _FUNCTIONS
)


class _ArrayEvaluator(simpleeval.SimpleEval):
    """Arithmetic only, on floats and arrays. Having no integers, it cannot build a huge one."""

    def __init__(self, loads: Any) -> None:
        super().__init__(_OPERATORS, _FUNCTIONS, {"w": loads, **_CONSTANTS})
        kept = (ast.Name, ast.UnaryOp, ast.BinOp, ast.Call)
        self.nodes: dict[Any, Any] = {node: self.nodes[node] for node in kept} | {
            ast.Constant: self._number,
            ast.IfExp: self._choice,
            ast.Compare: self._comparison,
            ast.BoolOp: self._logic,
        }

    def _number(self, node: ast.Constant) -> float:
        if not isinstance(node.value, int | float):
            raise TypeError
        return float(node.value)

    def _choice(self, node: ast.IfExp) -> Any:
        return np.where(self._eval(node.test), self._eval(node.body), self._eval(node.orelse))

    def _comparison(self, node: ast.Compare) -> Any:
        pairs = pairwise(self._eval(side) for side in (node.left, *node.comparators))
        tests = (_OPERATORS[type(op)](*pair) for op, pair in zip(node.ops, pairs, strict=True))
        return reduce(np.logical_and, tests) * 1.0

    def _logic(self, node: ast.BoolOp) -> Any:
        join = np.logical_and if isinstance(node.op, ast.And) else np.logical_or
        return reduce(join, map(self._eval, node.values)) * 1.0


class Formula:
    """An f from typed text. Call it on a load or an array of loads, like any other f.

    Args:
        text: a formula in w of up to 300 characters, such as "1 + w^2/50" or "1 if w < 10 else 5".
            It may use numbers, e, pi, inf, + - * / ^, comparisons, and the functions min, max,
            sqrt, exp, log, log2, log10, abs, floor, ceil, sin and cos. A typo raises ValueError.

    Guarantee: the text is never run as Python, so it may come from a stranger's file.

    >>> Formula("1 + w^2/50")(10)
    3.0
    """

    def __init__(self, text: str) -> None:
        if not isinstance(text, str) or not text.strip():
            raise ValueError(f"the formula is {text!r}; type one in w, such as 1 + w^2/50")
        if len(text) > MOST_CHARACTERS:
            raise ValueError(f"the formula is over the limit of {MOST_CHARACTERS} characters")
        self.text = " ".join(text.split())
        source = self.text.lower().removeprefix("f(w) =").removeprefix("f(w)=").strip()
        source = source.translate(_PYTHON_SIGNS)
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("error")
                self._tree = ast.parse(source, mode="eval").body
            if _BOTH_COMMAS.search(source):
                raise SyntaxError
        except (SyntaxError, ValueError, Warning, MemoryError):
            advice = "look for a missing bracket, value or sign (2*w, not 2w)"
            raise self._error("read", advice) from None
        self(np.array([0.0, 1.0]))

    def __call__(self, load: Any) -> Any:
        loads = np.asarray(load, dtype=np.float64)
        try:
            with np.errstate(all="ignore"):
                value = np.asarray(_ArrayEvaluator(loads).eval(self.text, self._tree))
            rates = np.broadcast_to(value.astype(np.float64, casting="safe"), loads.shape)
        except simpleeval.NameNotDefined as error:
            raise ValueError(f"unknown name {error.name!r}; the load is called w") from None
        except OverflowError:
            raise ValueError(f"a number in {self.text!r} is too large") from None
        except ZeroDivisionError:
            raise ValueError(f"{self.text!r} divides by zero") from None
        except (simpleeval.InvalidExpression, TypeError, KeyError, RecursionError):
            raise self._error("work out", _HELP) from None
        return rates if loads.ndim else float(rates)

    def _error(self, verb: str, advice: str) -> ValueError:
        if re.search(r"(?<![\d.])\d+,\d", self.text):
            advice = f"for a decimal comma write a point (0.5, not 0,5); or else {advice}"
        return ValueError(f"cannot {verb} {self.text!r}: {advice}")

    def __repr__(self) -> str:
        return f"Formula({self.text!r})"
