"""The import hook that answers for the rows of `table`."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

from curves.released.table import MODULES, NAMES


def present_module(name: str) -> str:
    """The present name of a module, which is the same name if it has not moved."""
    if name in MODULES:
        return MODULES[name]
    package, _, last = name.rpartition(".")
    return f"{present_module(package)}.{last}" if package and package not in _NOW_PACKAGES else name


# Modules that gave their name to the package that now holds them, as `billing.contracts` did.
_NOW_PACKAGES = {old for old, new in MODULES.items() if new.startswith(f"{old}.")}


def _names_that_left() -> dict[str, dict[str, str]]:
    left: dict[str, dict[str, str]] = {}
    for old, new in NAMES.items():
        module, _, name = old.rpartition(".")
        left.setdefault(present_module(module), {})[name] = new
    return left


_LEFT = _names_that_left()


class _Alias:
    """Loads nothing. The old name becomes a second name for the one module, so its models and state exist once."""

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(present_module(module.__name__))


class _Forwarding(SourceFileLoader):
    """Loads a module as usual, and lets it answer for the names that it used to hold."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        vars(module)["__getattr__"] = self._look_up

    def _look_up(self, name: str) -> Any:
        if moved := _LEFT.get(self.name, {}).get(name):
            module, _, attribute = moved.rpartition(".")
            return getattr(import_module(module), attribute)
        # `from package import module` asks for an attribute first, and that must not load anything else.
        if self.name in _NOW_PACKAGES and not name.startswith("__") and not self._has_module(name):
            return getattr(import_module(MODULES[self.name]), name)
        raise AttributeError(f"module {self.name!r} has no attribute {name!r}")

    def _has_module(self, name: str) -> bool:
        return PathFinder.find_spec(f"{self.name}.{name}", sys.modules[self.name].__path__) is not None


class _Finder:
    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name in _NOW_PACKAGES or name in _LEFT:
            spec = PathFinder.find_spec(name, path)
            if spec and spec.origin:
                spec.loader = _Forwarding(name, spec.origin)
            return spec
        if present_module(name) != name:
            return ModuleSpec(name, _Alias())  # type: ignore[arg-type]
        return None


def install() -> None:
    """It goes first, or Python would find the files of a moved package again under the package's old name."""
    if not any(isinstance(finder, _Finder) for finder in sys.meta_path):
        sys.meta_path.insert(0, _Finder())
