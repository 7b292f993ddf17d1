"""A case: one input, and what is expected of it."""

from dataclasses import asdict, dataclass, field
from functools import cache, cached_property
from os import PathLike
from pathlib import Path
from typing import Any

from .. import resources
from ..building.build import Builder, build
from ..building.learn import learn
from ..citation import section_of
from ..formats import parse
from ..notation import Notation, parse_notation
from ..record import Group, Record
from ..rules import Findings, check
from ..scheme import Entry, Scheme
from ..text import Error, Text, _
from .files import load

KINDS = {
    "printed": _("as printed"),
    "corrected": _("corrected"),
    "own": _("our own example"),
}


@dataclass(frozen=True, eq=False, repr=False)
class Case:
    """The attributes are the keys of the TOML file; docs/corpus.md says what each one means."""

    id: str
    kind: str
    en: str
    de: str
    clauses: list[str]
    input: str
    findings: list[str]
    innocent: list[str] = field(default_factory=list)
    undecided: list[str] = field(default_factory=list)
    right: str | None = None
    certain: bool = False
    steps: list[str] = field(default_factory=list)
    situation: dict[str, Any] = field(default_factory=dict)
    scheme: dict[str, Any] | None = None
    cut: str | None = None
    verdict: str | None = None
    pattern: str | None = None
    marc: list[str] | None = None
    keys: dict[str, list[str]] | None = None
    notations: list[str] | None = None
    catalogue: str | None = None

    def __repr__(self) -> str:
        return f"<case {self.id}>"

    @property
    def title(self) -> Text:
        return Text(self.en, self.de)

    @property
    def section(self) -> str:
        """A section of the documents, or `errata` or `pattern`."""
        return section_of(self.id)

    @cached_property
    def records(self) -> list[Record]:
        return parse(self.input)

    @property
    def group(self) -> Group:
        """The input's first group."""
        return self.records[0].groups[0]

    @cached_property
    def webdewey(self) -> Scheme | None:
        """The example scheme with what this case supposes; None if the case runs without a scheme."""
        return None if self.scheme is None else _scheme(scheme_table(), self.scheme)

    def check(self) -> Findings:
        """The input's findings at all levels."""
        lexicon = learn(parse(self.catalogue)) if self.catalogue else None
        return check(self.records, scheme=self.webdewey, lexicon=lexicon, level="info")

    def build(self) -> Builder:
        return build(*self.steps, scheme=self.webdewey, **self.situation)

    def as_dict(self) -> dict[str, Any]:
        return {key: value for key, value in asdict(self).items() if key in ("findings", "scheme") or value}


def _scheme(*tables: dict[str, Any]) -> Scheme:
    entries: dict[Notation, Entry] = {}
    parents: dict[str, Notation] = {}
    for table in tables:
        entries |= {parse_notation(text): Entry() for text in table.get("plain", ())}
        for built in ("marked", "unmarked"):
            for text, parts in table.get(built, {}).items():
                entries[parse_notation(text)] = Entry(built, tuple(map(parse_notation, parts)))
        parents |= {span: parse_notation(text) for span, text in table.get("parents", {}).items()}
    return Scheme(entries, parents, complete=any(table.get("complete") for table in tables))


@cache
def scheme_table() -> dict[str, Any]:
    return load(resources.folder("corpus") / "scheme.toml")


@cache
def example_scheme() -> Scheme:
    """The few facts about WebDewey that the guideline's examples state. It is partial."""
    return _scheme(scheme_table())


def load_cases(path: str | PathLike[str]) -> dict[str, Case]:
    """The cases of one TOML file, by id."""
    found = {}
    for name, entry in load(Path(path)).get("cases", {}).items():
        try:
            found[name] = Case(name, **entry)
            if found[name].kind not in KINDS:
                raise TypeError(f"kind must be one of {', '.join(KINDS)}")
        except TypeError as error:
            cause = str(error).removeprefix("Case.__init__() ")
            raise Error(_("{path}: case {name}: {cause}", path=path, name=name, cause=cause)) from None
    return found


@cache
def cases() -> dict[str, Case]:
    """All cases of the project, by id: the guideline's first."""
    paths = sorted((resources.folder("corpus") / "cases").glob("*.toml"), key=lambda p: (p.name[:4] != "einz", p.name))
    return {name: each for path in paths for name, each in load_cases(path).items()}


def case(name: str) -> Case:
    if name not in cases():
        raise Error(_("there is no case “{name}”", name=name))
    return cases()[name]
