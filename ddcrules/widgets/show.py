"""Show cases of the corpus in a notebook. Each is run, and raises `AssertionError` unless it gives what is expected."""

from collections.abc import Iterable
from dataclasses import dataclass

from .. import render
from ..corpus import Case, case, cases
from ..corpus.cases import KINDS
from ..corpus.conformance import differences
from ..render.plain import as_text
from ..text import Text, no_formulas, verbatim
from ..workbench.building import SWITCHES
from .checked import Checked, readings
from .controls import EXHIBITED
from .language import language, shown


@dataclass(frozen=True, repr=False)
class Shown:
    html: str

    def __repr__(self) -> str:
        return as_text(self.html)

    def _repr_html_(self) -> str:
        return no_formulas(self.html)


def _verified(example: Case) -> Case:
    if wrong := differences(example):
        raise AssertionError(f"{example.id}: {'; '.join(wrong)}")
    return example


def _matching(names: Iterable[str]) -> list[Case]:
    found = []
    for name in names:
        many = [each for each in cases().values() if name.endswith("*") and each.id.startswith(name[:-1])]
        found += many or [case(name)]
    return list(map(_verified, found))


def _situation(example: Case) -> list[Text]:
    names = SWITCHES | {"exhibition": EXHIBITED}
    return [
        verbatim(" ").join([names.get(name, name)] if value is True else [names.get(name, name), value])
        for name, value in example.situation.items()
        if value
    ]


def checked_case(example: Case, **more: object) -> Shown:
    checked = Checked(example.records, _verified(example).check(), example.webdewey, example.undecided)
    return Shown(shown("checked_case", example, KINDS[example.kind], checked, **more))


def show_case(case_id: str, *, build: bool = False) -> Shown:
    """Run a case: its fields, strip and findings, or with `build` its steps and the clause of each field."""
    example = case(case_id)
    if not build:
        return checked_case(example)
    built = _verified(example).build().result()
    return Shown(shown("built_case", example, KINDS[example.kind], _situation(example), built, readings([built.group])))


def show_cases(*checked: str, built: Iterable[str] = (), brief: bool = False) -> Shown:
    """Run cases as one table, a row for each: what `check` finds in the fields, or what the steps of `built` give.

    An id that ends in `*` stands for all that begin so. `brief` gives findings by their titles, and no editions.
    """
    checks = [
        (each, Checked(each.records, each.check(), undecided=each.undecided + each.innocent))
        for each in _matching(checked)
    ]
    builds = [(each, _situation(each), each.build().result()) for each in _matching(built)]
    return Shown(render.html("cases.html", "cases", language(), checks, builds, brief))
