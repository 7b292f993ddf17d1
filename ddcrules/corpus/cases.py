"""A case: one input, and what is expected of it."""

from dataclasses import asdict, dataclass, field
from functools import cache, cached_property
from itertools import zip_longest
from os import PathLike
from pathlib import Path
from typing import Any

from .. import resources
from ..building.build import Builder, build
from ..building.learn import learn
from ..checking import Findings, check
from ..citation import section_of
from ..formats import parse
from ..notation import parse_notation
from ..record import Group, Record
from ..scheme import Entry, Scheme
from ..text import Error, Text, _
from .clauses import Clause, clauses
from .files import load

KINDS = {
    "printed": _("as printed"),
    "corrected": _("corrected"),
    "own": _("our own example"),
}
TIERS = "record", "webdewey", "building", "ddcrules"
"""What it takes to decide a case: the record alone, the facts that the case supplies, number building, our choices."""


@dataclass(frozen=True, eq=False, repr=False)
class Case:
    """The attributes are the keys of the TOML file; corpus.schema.json says what each one means."""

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
    tier: str | None = None
    valid: bool | None = None
    faults: list[dict[str, str | None]] = field(default_factory=list)
    note: str | None = None
    gap: str | None = None
    inputs: dict[str, str | None] = field(default_factory=dict)

    def __repr__(self) -> str:
        return f"<case {self.id}>"

    @property
    def title(self) -> Text:
        return Text(self.en, self.de)

    @property
    def section(self) -> str:
        """A section of the documents, or `errata` or `pattern`."""
        return section_of(self.id)

    @property
    def counted_under(self) -> list[str]:
        """The clauses that it shows, and the one that it breaks."""
        return list(dict.fromkeys([*self.clauses, *(str(fault["clause"]) for fault in self.faults[:1])]))

    @property
    def clause(self) -> Clause:
        """The one that gives the verdict."""
        shown = [clauses()[str(name)] for name in (*(fault["clause"] for fault in self.faults), *self.clauses)]
        asking = (each for each in shown if self.valid is None and "person" in (one.outcome for one in each.breach))
        return next(asking, shown[0])

    @property
    def given(self) -> dict[str, Any]:
        """What a checker is told besides the record."""
        scheme = None if self.scheme is None else facts(self.scheme)
        return {"scheme": scheme, "situation": self.situation, "catalogue": self.catalogue}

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
        return None if self.scheme is None else scheme_of(facts(self.scheme))

    def check(self) -> Findings:
        """The input's findings at all levels."""
        lexicon = learn(parse(self.catalogue)) if self.catalogue else None
        return check(self.records, scheme=self.webdewey, lexicon=lexicon, level="info")

    def build(self) -> Builder:
        return build(*self.steps, scheme=self.webdewey, **self.situation)

    def as_dict(self) -> dict[str, Any]:
        return {key: value for key, value in asdict(self).items() if key in ("findings", "scheme", "valid") or value}


def facts(supposed: dict[str, Any]) -> dict[str, Any]:
    """The example scheme and what a case supposes, as one table in which each notation stands once."""
    entries: dict[str, tuple[str, list[str]]] = {}
    for table in (scheme_table(), supposed):
        entries |= {text: ("plain", []) for text in table.get("plain", ())}
        entries |= {text: (key, parts) for key in ("marked", "unmarked") for text, parts in table.get(key, {}).items()}
    return {
        "plain": [text for text, (kind, __) in entries.items() if kind == "plain"],
        "marked": {text: parts for text, (kind, parts) in entries.items() if kind == "marked"},
        "unmarked": {text: parts for text, (kind, parts) in entries.items() if kind == "unmarked"},
        "parents": scheme_table()["parents"] | supposed.get("parents", {}),
        "complete": bool(supposed.get("complete")),
    }


def scheme_of(table: dict[str, Any]) -> Scheme:
    entries = {parse_notation(text): Entry() for text in table["plain"]}
    for built in ("marked", "unmarked"):
        for text, parts in table[built].items():
            entries[parse_notation(text)] = Entry(built, tuple(map(parse_notation, parts)))
    parents = {span: parse_notation(text) for span, text in table["parents"].items()}
    return Scheme(entries, parents, complete=table["complete"])


@cache
def scheme_table() -> dict[str, Any]:
    return load(resources.folder("corpus") / "scheme.toml")


@cache
def example_scheme() -> Scheme:
    """The few facts about WebDewey that the guideline's examples state. It is partial."""
    return scheme_of(facts({}))


def _decided(entry: dict[str, Any]) -> dict[str, Any]:
    """`valid` and `faults` as they are exported. TOML has no null, and a fault is typed as "clause field"."""
    if not entry.keys() & {"tier", "valid", "faults"}:
        return {}
    faults = entry.get("faults", [])
    if not isinstance(faults, list) or not all(isinstance(each, str) and 0 < len(each.split()) < 3 for each in faults):
        raise TypeError('faults must be a list such as ["einzelablage-4.base 5401"]')
    valid = entry.get("valid", False)
    if entry.get("tier") not in TIERS:
        raise TypeError(f"tier must be one of {', '.join(TIERS)}")
    if not (isinstance(valid, bool) or valid == "open") or (valid is False) != bool(faults):
        raise TypeError('it needs either valid = true, valid = "open", or faults')
    return {
        "valid": None if valid == "open" else valid,
        "faults": [dict(zip_longest(("clause", "field"), each.split())) for each in faults],
    }


def load_cases(path: str | PathLike[str]) -> dict[str, Case]:
    """The cases of one TOML file, by id."""
    found, data = {}, load(Path(path))
    for name, own in data.get("cases", {}).items():
        try:
            entry = data.get("defaults", {}) | own
            found[name] = Case(name, **entry | _decided(entry))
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
    """The case of this id."""
    if name not in cases():
        raise Error(_("there is no case “{name}”", name=name))
    return cases()[name]
