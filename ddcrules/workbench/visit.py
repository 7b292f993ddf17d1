"""What a view is given, and what it may ask of the page."""

from base64 import b64encode
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from ..advice.lexicon import Lexicon
from ..building.explain import explain
from ..building.learn import learn
from ..checking import Checker, Finding, Findings, check
from ..corpus import Case, cases
from ..dewey.explanation import Explanation
from ..dewey.groups import is_explainable
from ..dewey.house import House
from ..dewey.rows import UNCHECKED
from ..formats import parse
from ..notation import Notation
from ..record import Group, Records
from ..scheme import Scheme, edition_for
from ..text import Lang, Text


def _ground_once(finding: Finding) -> Finding:
    """A row's sentence says what it rests on. A rule of ours keeps a firm ground, which shows it is no estimate."""
    is_said = any(row.ground == finding.ground for row in finding.table_rows)
    return replace(finding, ground="") if is_said and (finding.ground in UNCHECKED or not finding.ours) else finding


class Setup(NamedTuple):
    """What the workbench was started with."""

    scheme: Scheme | None = None
    lexicon: Lexicon | None = None
    progress: Path | None = None
    """The file that remembers the course; without it, the browser does."""
    house: House | None = None

    @property
    def labels(self) -> Mapping[Notation, Text]:
        return self.house.labels if self.house else {}

    def examples(self) -> dict[str, Case]:
        """The house file's, and then ours."""
        own = [
            Case(f"house.{at}", "own", each.title.en, each.title.de, [], each.fields.strip(), list(each.findings))
            for at, each in enumerate(self.house.examples if self.house else (), 1)
        ]
        return {each.id: each for each in own} | cases()

    @property
    def edition(self) -> str:
        """Cataloguers work with their export's edition, or else with today's."""
        return edition_for(None, self.scheme) if self.scheme and self.scheme.edition else "DDC23ger"

    def checker(self) -> Checker:
        return Checker(scheme=self.scheme, lexicon=self.lexicon, house=self.house, level="info")

    def check(self, subject: Records) -> Findings:
        """The findings as the page shows them."""
        found = check(subject, scheme=self.scheme, lexicon=self.lexicon, house=self.house, level="info")
        return Findings([_ground_once(each) for each in found], found.not_evaluated)

    def explain(self, group: Group) -> Explanation | None:
        return explain(group, scheme=self.scheme, house=self.house) if is_explainable(group) else None


class File(NamedTuple):
    name: str
    content: bytes
    size: int
    """More than the content's if the browser sent only the start."""


@dataclass
class Visit:
    """One request of the page. A view changes it in place, and gives its HTML."""

    lang: Lang = "en"
    state: dict[str, str] = field(default_factory=dict)
    """The view's controls by name, as the browser keeps them. Those without a first `_` also stand in the address."""
    action: str = ""
    """The value of the button that was pressed, or the name of the control with which `file` was chosen."""
    file: File | None = None
    progress: str = ""
    """The course's progress, as the browser stores it."""
    storage: bool = True
    """Whether the browser stores anything."""
    setup: Setup = field(default_factory=Setup)
    focus: str = ""
    """The id of the element that is to get the focus."""
    top: bool = False
    """Scroll to the top."""
    again: bool = False
    """The work goes on: the page is to show this, and ask again."""
    undo: str = ""
    download: dict[str, Any] | None = None

    def example(self, holds: Callable[[Case], bool]) -> Case | None:
        """The example that the state names, as long as it `holds`. What it supposes goes into the setup."""
        example = self.setup.examples().get(self.state["example"]) if self.state.get("example") else None
        if not (example and holds(example)):
            self.state.update(example="", unsupposed="")
            return None
        if not self.state.get("unsupposed"):
            lexicon = learn(parse(example.catalogue)) if example.catalogue else self.setup.lexicon
            self.setup = self.setup._replace(scheme=example.webdewey or self.setup.scheme, lexicon=lexicon)
        return example

    def undoable(self, what: Text) -> None:
        """Say what was done, and offer the state as it was before."""
        self.undo = what.to(self.lang)

    def save(self, name: str, content: str | bytes, mime: str) -> None:
        data = content.encode(errors="replace") if isinstance(content, str) else content
        self.download = {"name": name, "mime": mime, "content": b64encode(data).decode()}
