"""What has moved since a release still imports from its old path, by the table old_paths.toml."""

import sys
import tomllib
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType
from typing import Any

_TABLE = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
_MOVED = {f"{__package__}.{old}": homes for old, homes in _TABLE["moved"].items()}


def _homes(module: str) -> list[ModuleType]:
    return [import_module(f".{home}", __package__) for home in _MOVED.get(module, [])]


def _is_submodule(package: str, name: str) -> bool:
    path = vars(sys.modules[package]).get("__path__")
    return f"{package}.{name}" in _MOVED or bool(path and PathFinder.find_spec(name, path))


def find_old_name(module: str, name: str) -> Any:
    """The `__getattr__` of an old module, and of the package around it."""
    if name == "__all__" and module in _MOVED:  # for `import *`
        homes = [sys.modules[module], *_homes(module)]
        return [public for home in homes for public in vars(home) if public[0] != "_"]
    if not name.startswith("__"):
        # In a release, `import wtsp_kit` loaded the submodules, and so made them attributes.
        if _is_submodule(module, name):
            return import_module(f"{module}.{name}")
        for home in _homes(module):
            for present in (name, *_TABLE["renamed"].get(name, [])):
                if present in vars(home):
                    return vars(home)[present]
    raise AttributeError(f"module {module!r} has no attribute {name!r}")


class _Finder:
    """Gives `find_old_name` to the modules in the table. One that is gone is made up, empty."""

    def find_spec(self, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        if name not in _MOVED and not any(old.startswith(f"{name}.") for old in _MOVED):
            return None
        spec = PathFinder.find_spec(name, path)
        if spec is None or spec.loader is None:  # the second is a folder left with only its cache
            return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]
        spec.loader.create_module = self.create_module  # type: ignore[method-assign]
        return spec

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        module = ModuleType(spec.name)
        vars(module)["__getattr__"] = partial(find_old_name, spec.name)
        return module

    def exec_module(self, module: ModuleType) -> None:
        """A module that is gone has no code."""


sys.meta_path.insert(0, _Finder())
