"""Front doors that load a module only when one of its names is first asked for.

A front door is an `__init__.py` that lists its imports under `if TYPE_CHECKING:`, where editors
and type checkers see them, and Python skips them. `lazy_names` reads that same list.
"""

import ast
import inspect
import sys
from collections.abc import Callable
from importlib import import_module
from typing import Any

from .old_paths import find_old_name


def lazy_names(package: str) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """The `__getattr__` and `__dir__` for the front door `package`."""
    door = sys.modules[package]
    homes = {
        imported.name: "." * statement.level + (statement.module or "")
        for statement in ast.walk(ast.parse(inspect.getsource(door)))
        if isinstance(statement, ast.ImportFrom)
        for imported in statement.names
    }

    def load(name: str) -> Any:
        if name not in homes:
            return find_old_name(package, name)
        value = getattr(import_module(homes[name], package), name)
        setattr(door, name, value)
        return value

    def names() -> list[str]:
        return sorted({*vars(door), *homes})

    return load, names
