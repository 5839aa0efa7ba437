"""The committed lessons, as the tests need them."""

import ast
from pathlib import Path

import nbformat

ROOT = Path(__file__).resolve().parents[2]
LESSONS = sorted((ROOT / "notebooks").glob("*.ipynb"))


def cells(path):
    return nbformat.read(path, as_version=4).cells


def prose(path):
    return "\n\n".join(cell.source for cell in cells(path) if cell.cell_type == "markdown")


def _names(statement, *contexts):
    return {
        n.id for n in ast.walk(statement) if isinstance(n, ast.Name) and type(n.ctx) in contexts
    }


def _touched(statement):
    """The names that a statement may bind or change."""
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return {statement.name}
    is_loop = isinstance(statement, ast.For | ast.While | ast.With | ast.If)
    calls = [
        n.func.value
        for n in ast.walk(statement)
        if isinstance(getattr(n, "func", 0), ast.Attribute)
    ]
    changed = {n.id for n in calls if isinstance(n, ast.Name)} - {"wk", "plots", "explorers"}
    return _names(statement, ast.Store) | (changed if is_loop else set())


def explorers_in(path):
    """Each explorer of a lesson, with its call. Only the statements that they need are run."""
    code = [cell.source for cell in cells(path) if cell.cell_type == "code"]
    statements = [statement for source in code for statement in ast.parse(source).body]

    def is_shown(statement):
        return ast.unparse(getattr(statement, "value", None) or ast.Pass()).startswith("explorers.")

    needed, kept, scope = set(), [], {}
    for statement in reversed(statements):
        is_import = isinstance(statement, ast.Import | ast.ImportFrom)
        if is_import or is_shown(statement) or _touched(statement) & needed:
            added_to = [n.target for n in ast.walk(statement) if isinstance(n, ast.AugAssign)]
            needed |= _names(statement, ast.Load).union(*(_names(n, ast.Store) for n in added_to))
            kept.append(statement)
    for statement in reversed(kept):
        if is_shown(statement):
            call = ast.unparse(statement.value)
            shown = eval(call, scope)
            scope |= dict.fromkeys(
                _names(statement, ast.Store) - _names(statement.value, ast.Store), shown
            )
            yield call, shown
        else:
            exec(ast.unparse(statement), scope)
