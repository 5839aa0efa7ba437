"""The template lesson and its page of the manual, as a lecturer would try them."""

import re

from tests.support.notebooks import ROOT, cells, prose

TEMPLATE = ROOT / "docs" / "template.ipynb"


def test_the_templates_printed_solution_passes_and_a_wrong_answer_fails():
    scope = {}
    code = [cell.source for cell in cells(TEMPLATE) if cell.cell_type == "code"]
    exec("\n".join(code), scope)
    exec(re.search(r"```python\n(.*?)```", prose(TEMPLATE), re.DOTALL)[1], scope)
    assert scope["check"](scope["better_order"], scope["answer"])
    assert not scope["check"](scope["better_order"], scope["answer"] + 1)


def test_the_manuals_figure_follows_its_slider():
    page = (ROOT / "docs" / "own-lesson.md").read_text(encoding="utf-8")
    *statements, last_line = re.search(r"```python\n(.*?)```", page, re.DOTALL)[1].splitlines()
    scope = {}
    exec("\n".join(statements), scope)
    shown = eval(last_line, scope)
    before = shown.screen.png
    shown.others["slope"].value = 2
    assert shown.error is None and shown.screen.png != before
