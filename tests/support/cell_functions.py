"""The functions that a lesson defines in its cells."""

import ast
from functools import cache

from tests.support.notebooks import cells


@cache
def functions_in(lesson):
    """The lesson's imports and functions by name. Nothing else in its cells is run."""
    code = "\n".join(cell.source for cell in cells(lesson) if cell.cell_type == "code")
    scope = {}
    for statement in ast.parse(code).body:
        if isinstance(statement, ast.FunctionDef | ast.Import | ast.ImportFrom):
            exec(ast.unparse(statement), scope)
    return scope
