"""The table of the solvers' results, as HTML for the live workbench and as an image for its still."""

import math
import textwrap
from itertools import accumulate

import numpy as np
from matplotlib.font_manager import FontProperties, findfont
from PIL import Image, ImageDraw, ImageFont

from ...drawing.outputs import escape
from ...drawing.picture import DENSITY
from ...drawing.style import INK
from ...drawing.words import number, route
from ...experiments.rows import Row
from ...model.tours import percent_above

HEADER = ("solver", "cost", "above optimum", "time", "guarantee", "tour")
UNKNOWN = "unknown"
_RULE = "#999999"
_LINE_HEIGHT = 17 * DENSITY
_MARGIN = 8 * DENSITY


def gap_text(row: Row, rows: list[Row]) -> str:
    """How far a tour is above the optimum; or else the most that it can be, by a certificate."""
    if row["gap"] is not None:
        return f"{number(round(row['gap'], 2))}%"
    bound = max(other["bound"] or 0 for other in rows)
    most = percent_above(row["cost"], bound) if 0 < bound < math.inf else math.inf
    return UNKNOWN if math.isinf(most) else f"at most {np.ceil(100 * most) / 100:,.2f}%"


def results_table(rows: list[Row]) -> tuple[list[list[str]], str]:
    """The cells of each solver with a tour; and for the others, each reason once."""
    cells: list[list[str]] = []
    reasons: dict[str, list[str]] = {}
    for row in rows:
        order = row["order"]
        if order is None:
            reasons.setdefault(row["note"] or "waits for the button", []).append(row["solver"])
            continue
        gap = gap_text(row, rows)
        time = "" if row["seconds"] is None else f"{1000 * row['seconds']:,.1f} ms"
        tour = route(order if len(order) <= 9 else [*order[:6], "…"])
        cells.append([row["solver"], number(row["cost"]), gap, time, row["guarantee"], tour])
    return cells, " ".join(f"{' · '.join(names)}: {why}." for why, names in reasons.items())


def results_html(rows: list[Row]) -> str:
    cells, reasons = results_table(rows)
    head = "".join(f'<th style="border-bottom:1px solid {_RULE}">{name}</th>' for name in HEADER)
    body = ["".join(f"<td>{escape(cell)}</td>" for cell in line) for line in cells]
    table = "".join(f"<tr>{line}</tr>" for line in (head, *body))
    return (
        '<div style="line-height:1.2;font-size:12px">'
        f'<table style="width:100%;text-align:left;border-collapse:collapse">{table}</table>'
        f'<div style="opacity:0.7">{escape(reasons)}</div></div>'
    )


def with_results(picture: Image.Image, rows: list[Row]) -> Image.Image:
    """`picture` above the table."""
    cells, reasons = results_table(rows)
    table = [list(HEADER), *cells]
    font = ImageFont.truetype(findfont(FontProperties(family=["DejaVu Sans"])), 11 * DENSITY)
    room = picture.width - 2 * _MARGIN
    notes = textwrap.wrap(reasons, int(room / font.getlength("n")))
    widths = [max(map(font.getlength, column)) for column in zip(*table, strict=True)]
    gap = max((room - sum(widths)) / len(widths), _MARGIN)
    lefts = list(accumulate((width + gap for width in widths), initial=_MARGIN))

    lines = [*table, *([note] for note in notes)]
    height = picture.height + _LINE_HEIGHT * len(lines) + _MARGIN
    sheet = Image.new("RGB", (picture.width, height), "white")
    sheet.paste(picture)
    pen = ImageDraw.Draw(sheet)
    for k, line in enumerate(lines):
        colour = INK if k < len(table) else "#666666"
        for left, text in zip(lefts, line, strict=False):
            pen.text((left, picture.height + _LINE_HEIGHT * k), text, colour, font)
    under_header = picture.height + _LINE_HEIGHT - 2 * DENSITY
    pen.line([(_MARGIN, under_header), (_MARGIN + room, under_header)], _RULE)
    return sheet
