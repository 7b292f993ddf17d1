"""Private paths that users' copies of older notebooks name. Nothing in the package uses them."""

import sys
from importlib.machinery import ModuleSpec
from types import ModuleType, SimpleNamespace
from typing import Any

MOVED: dict[str, str | dict[str, Any]] = {  # a module's successor, or the successor of each of its names
    # Release 1.0.0
    "building.guideline": {
        "Worksheet": {
            "bridge": "guideline.no03_bridges:note_bridge",
            "listed": "guideline.no06_two_bases:store_double",
            "entry": "guideline.no07_add_tables:own_entry_is_not_stored",
            "add": "guideline.no09_standing_room:stored_but_not_appended",
            "only_stored": "guideline.no09_standing_room:stored_but_not_appended",
            "unwanted_period": "guideline.no10_periods:present_gets_no_period",
            "exempt_from_standing_room": "guideline.no13_history:period_is_appended",
        }
    },
    "building.storing": {
        "split": "dewey.splitting:split",
        "is_bridge": "guideline.no03_bridges:is_bridge",
        "class_above": "guideline.no08_spans:class_above",
    },
    "formats.marcout": "formats.marc.fields_out",
    # Release 1.1.0. Its notebooks also name `search._postings` and `formats.marc.fields_out`, which have not moved.
    "rules": {},
    "rules.field_5450": "fieldrules.field_5450",
    "rules.subdivisions": "advice.subdivisions",
}


def _successor(entry: str | dict[str, Any]) -> Any:
    from pkgutil import resolve_name

    if isinstance(entry, str):
        return resolve_name(f"ddcrules.{entry}")
    return SimpleNamespace(**{name: _successor(each) for name, each in entry.items()})


class _Loader:
    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        found = _successor(MOVED[module.__name__.removeprefix("ddcrules.")])
        if isinstance(found, ModuleType):
            sys.modules[module.__name__] = found
        else:
            vars(module).update(vars(found))


class Finder:
    """Python asks it last, for a module that no file holds."""

    @staticmethod
    def find_spec(name: str, *__: object) -> ModuleSpec | None:
        if name.startswith("ddcrules.") and name.removeprefix("ddcrules.") in MOVED:
            return ModuleSpec(name, _Loader(), is_package=True)  # type: ignore[arg-type]
        return None
