"""A cost function as one line of text, which an instance's CSV holds in a column of its own."""

import ast
import re
from typing import Any

from ..model.costs import Affine, Constant, CostFunction, Exponential, LinearSpeed, Power, Step
from ..model.formula import Formula
from .table import CsvRows, find_header, unescaped
from .text import FilePath, TextFile, load_text

COST_COLUMN = "cost function"
UNWRITTEN = "the Python function "
_KINDS = (Affine, Constant, Exponential, LinearSpeed, Power, Step)
_FAMILIES = {kind.__name__: kind for kind in _KINDS}


def cost_text(f: CostFunction) -> str:
    """A formula as typed, or a family as it is called. Of any other f there is only the name."""
    if type(f) in _KINDS:
        return re.sub(r"\.0\b", "", repr(f))
    return f.text if isinstance(f, Formula) else UNWRITTEN + getattr(f, "__name__", "object")


def read_cost(path: FilePath, encoding: str | None = None) -> CostFunction | None:
    """Read the f that the workbench saved with an instance. Nothing in the file is run.

    Args:
        path: an instance's CSV file.
        encoding: the file's encoding, such as "cp1250". By default it is detected.

    Returns:
        A family or a Formula, or None if the file has no column `cost function`.

    Raises:
        FileFormatError: the column has no single f, or only the name of a Python function.
        OSError: the file cannot be opened.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "case.csv")
    ...     _ = path.write_text("x,weight,cost function\\n0,0,1 + w/2\\n5,4,\\n")
    ...     f = read_cost(path)
    >>> f(4)
    3.0
    """
    return parse_cost(load_text(path, encoding))


def parse_cost(file: TextFile) -> CostFunction | None:
    if (header := find_header(file, {COST_COLUMN})) is None:
        return None
    rows = CsvRows(file, header, ["weight"]).rows()
    texts = {row[COST_COLUMN] for _, row in rows if row.get(COST_COLUMN)}
    if len(texts) != 1:
        raise file.error(header.line, f"the column {COST_COLUMN!r} has {len(texts)} values, not 1")
    try:
        return _from_text(unescaped(texts.pop()))
    except (ValueError, TypeError, SyntaxError, AttributeError) as error:
        raise file.error(header.line, f"its f cannot be used ({error})") from None


def _from_text(text: str) -> CostFunction:
    """Nothing is run: a family's arguments must be plain numbers."""
    if text.startswith(UNWRITTEN):
        raise ValueError(f"a file holds only the name of {text}")
    if (name := text.partition("(")[0]) not in _FAMILIES:
        return Formula(text)
    call: Any = ast.parse(text.replace("inf", "1e999"), mode="eval").body
    if not isinstance(call.func, ast.Name):
        raise ValueError(f"more follows {name}(…)")
    named = {keyword.arg: ast.literal_eval(keyword.value) for keyword in call.keywords}
    return _FAMILIES[name](*map(ast.literal_eval, call.args), **named)
