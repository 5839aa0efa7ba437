"""Tables and source code as notebook output. Text from users stays text."""

import html
import inspect
import sys
import textwrap
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from .words import number


def escape(text: object) -> str:
    """Safe in HTML. MathJax finds no formula whose delimiters stand in elements of their own."""
    return html.escape(str(text)).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


class Printable:
    """An output that `print` can write in any code page, as a script's on Windows may have."""

    def __str__(self) -> str:
        encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
        return repr(self).encode(encoding, "replace").decode(encoding)


@dataclass(frozen=True)
class Markdown(Printable):
    text: str

    def _repr_markdown_(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return self.text


def show_source(*objects: Any) -> Markdown:
    """The package's real code for `objects`, which are functions or classes, to end a cell with.

    >>> from wtsp_kit import tour_cost
    >>> "def tour_cost(" in show_source(tour_cost).text
    True
    """
    sources = (textwrap.dedent(inspect.getsource(getattr(o, "py_func", o))) for o in objects)
    return Markdown("```python\n" + "\n\n".join(sources) + "```")


def _unbroken(cell: str) -> str:
    """A narrow column may break words apart, but not a tour."""
    return escape(cell).replace(" ", "&nbsp;") if cell.startswith("[") else escape(cell)


@dataclass(frozen=True)
class TableOutput(Printable):
    """A table that shows itself in a notebook."""

    header: list[str]
    cells: list[list[str]]

    def _repr_html_(self) -> str:
        head = "".join(f"<th>{escape(name)}</th>" for name in self.header)
        rows = ("".join(f"<td>{_unbroken(cell)}</td>" for cell in row) for row in self.cells)
        body = "\n".join(f"<tr>{row}</tr>" for row in rows)
        return f"<table><thead><tr>{head}</tr></thead><tbody>\n{body}\n</tbody></table>"

    def __repr__(self) -> str:
        """The table in Markdown. Columns are not padded, so a timing moves no other text."""
        rows = [self.header, ["---"] * len(self.header), *self.cells]
        return "\n".join(
            "| " + " | ".join(c.replace("|", r"\|") for c in row) + " |" for row in rows
        )


def show_table(
    rows: list[dict[str, Any]], digits: int | None = None, timed: Collection[str] = ()
) -> TableOutput:
    """Rows of an experiment as a table, to end a cell with.

    Args:
        rows: dicts with the same keys, which head the columns.
        digits: decimal places for floats; by default, four significant digits.
        timed: columns that come from the clock. Their numbers are marked with ≈.

    >>> show_table([{"start": 0, "cost": 40.0}])
    | start | cost |
    | --- | --- |
    | 0 | 40 |
    """

    def text(column: str, value: Any) -> str:
        if isinstance(value, list) and len(value) > 12:
            return f"{str(value[:10])[:-1]}, …]"
        if not isinstance(value, float):
            return "" if value is None else str(value)
        shown = number(value) if digits is None else f"{round(value, digits) + 0:,.{digits}f}"
        # A table's figures get pasted into code, which knows no true minus sign.
        shown = shown.replace("−", "-")
        return f"≈{shown}" if column in timed else shown

    header = list(rows[0]) if rows else []
    return TableOutput(
        header, [[text(column, row.get(column)) for column in header] for row in rows]
    )
