"""A learner's progress. Two copies of it merge without loss, in any order, so that a file can be added to it."""

import json
import time
from collections.abc import Iterable
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple, Self

from ..formats.files import open_output
from ..text import Error, _, file_error
from .exam import Question, Score, drawn, marked, scores

VERSION = 3


def after(earlier: int) -> int:
    """The time in milliseconds, and later than `earlier` whatever the clock says."""
    return max(int(time.time() * 1000), earlier + 1)


class Place(NamedTuple):
    time: int = 0
    exercise: str = ""


class Sitting(NamedTuple):
    """One go at the final test."""

    seed: int = 0
    """When it began, which also draws its records."""
    records: int = 0
    """Their checksum: another release may draw others from the same seed."""
    handed_in: str = ""
    """The day."""
    time: int = 0
    answers: tuple[tuple[int, str], ...] = ()
    scores: tuple[Score, ...] = ()
    """As they were marked when it was handed in, so that the result outlasts any change of the course."""

    @property
    def asked(self) -> list[Question]:
        """None at all if this release draws other records."""
        asked, records = drawn(self.seed)
        return asked if records == self.records else []

    def scored(self) -> "Sitting":
        return self._replace(scores=self.scores or scores(self.asked, marked(self.asked, dict(self.answers))))

    def answering(self, answers: Iterable[tuple[int, str]]) -> "Sitting":
        return self._replace(answers=tuple(sorted((dict(self.answers) | dict(answers)).items())))

    def as_dict(self) -> dict[str, Any]:
        return self._asdict() | {"answers": dict(self.answers), "scores": {name: pair for name, *pair in self.scores}}


def _typed(value: Any, kind: type) -> Any:
    if type(value) is not kind:
        raise TypeError
    return value


def _shaped(kind: Any, table: Any) -> Any:
    """A named tuple from a JSON object whose values have the types of the defaults."""
    return kind(**{key: _typed(value, type(kind._field_defaults[key])) for key, value in table.items()})


def _sitting(table: Any) -> Sitting:
    answers = tuple(sorted((int(at), _typed(text, str)) for at, text in table.get("answers", {}).items()))
    kept = tuple(Score(name, _typed(won, int), _typed(of, int)) for name, (won, of) in table.get("scores", {}).items())
    sitting: Sitting = _shaped(Sitting, table | {"answers": answers, "scores": kept})
    return sitting.scored() if sitting.handed_in else sitting


@dataclass
class Progress:
    solved: set[str] = field(default_factory=set)
    """The ids of the exercises that were solved unaided, or with hints."""
    helped: set[str] = field(default_factory=set)
    """Those that were solved after their solution was shown."""
    shown: dict[str, int] = field(default_factory=dict)
    """For an exercise whose solution was shown: the first variation whose solution was not."""
    place: Place = field(default_factory=Place)
    tests: list[Sitting] = field(default_factory=list)
    """Those that were handed in, and those that are still open, in the order in which they were last changed."""

    def keep(self, *sittings: Sitting) -> None:
        """What was handed in is never replaced. Two open copies of one test become one, and the later answers win."""
        every = sorted({*self.tests, *sittings}, key=lambda each: (each.time, each))
        results, running = [each for each in every if each.handed_in], dict[int, Sitting]()
        for each in every:
            if all(each.seed != result.seed for result in results):
                running[each.seed] = running.get(each.seed, each).answering(each.answers)._replace(time=each.time)
        self.tests = sorted([*results, *running.values()], key=lambda each: (each.time, each))

    def merged(self, other: "Progress") -> "Progress":
        shown = {name: max(self.shown.get(name, 0), other.shown.get(name, 0)) for name in self.shown | other.shown}
        both = Progress(self.solved | other.solved, self.helped | other.helped, shown, max(self.place, other.place))
        both.keep(*self.tests, *other.tests)
        return both

    def dumps(self) -> str:
        """Equal progress gives equal text."""
        data = {
            "version": VERSION,
            "solved": sorted(self.solved),
            "helped": sorted(self.helped - self.solved),
            "shown": dict(sorted(self.shown.items())),
            "place": self.place._asdict(),
            "tests": [each.as_dict() for each in self.tests],
        }
        return json.dumps(data, indent=1)

    @classmethod
    def loads(cls, content: str | bytes, name: object) -> Self:
        """Version 1 has only `solved`. Version 2 has one `test`, whose seed is 0 if none was begun."""
        try:
            data = json.loads(content)
            if data["version"] not in (1, 2, VERSION):
                raise ValueError
            solved, helped = (
                {_typed(each, str) for each in _typed(ids, list)} for ids in (data["solved"], data.get("helped", []))
            )
            shown = {key: _typed(value, int) for key, value in data.get("shown", {}).items()}
            tests = map(_sitting, _typed(data.get("tests", [data.get("test", {})]), list))
            return cls(solved, helped, shown, _shaped(Place, data.get("place", {})), [x for x in tests if x.seed])
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            raise Error(_("this is no file of course progress in version 1, 2 or 3").at(name)) from None

    @classmethod
    def read(cls, path: Path) -> Self:
        """There is none yet if there is no such file."""
        try:
            return cls.loads(path.read_bytes(), path)
        except FileNotFoundError:
            return cls()
        except OSError as error:
            raise file_error(path, error) from None

    def write(self, path: Path) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        with open_output(path) as stream:
            stream.write(self.dumps().encode())


def read_progress(path: str | PathLike[str]) -> set[str]:
    """The ids of the solved exercises. None are if there is no such file yet."""
    return Progress.read(Path(path)).solved
