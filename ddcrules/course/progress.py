"""A learner's progress. Two copies of it merge without loss, in any order, so that two tabs can share it."""

import json
import time
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple, Self

from ..formats.files import open_output
from ..text import Error, _, file_error

VERSION = 2


def after(earlier: int) -> int:
    """The time in milliseconds, and later than `earlier` whatever the clock says."""
    return max(int(time.time() * 1000), earlier + 1)


class Place(NamedTuple):
    time: int = 0
    exercise: str = ""


class Sitting(NamedTuple):
    """One go at the final test."""

    seed: int = 0
    """When it began, which also draws its records. 0 if none has begun."""
    records: int = 0
    """Their checksum: another release may draw others from the same seed."""
    handed_in: str = ""
    """The day."""
    time: int = 0
    answers: tuple[tuple[int, str], ...] = ()


def _typed(value: Any, kind: type) -> Any:
    if type(value) is not kind:
        raise TypeError
    return value


def _shaped(kind: Any, table: Any) -> Any:
    """A named tuple from a JSON object whose values have the types of the defaults."""
    return kind(**{key: _typed(value, type(kind._field_defaults[key])) for key, value in table.items()})


@dataclass
class Progress:
    solved: set[str] = field(default_factory=set)
    """The ids of the exercises that were solved unaided, or with hints."""
    helped: set[str] = field(default_factory=set)
    """Those that were solved after their solution was shown."""
    shown: dict[str, int] = field(default_factory=dict)
    """For an exercise whose solution was shown: the first variation whose solution was not."""
    place: Place = field(default_factory=Place)
    test: Sitting = field(default_factory=Sitting)
    since: int = 0
    """When the learner last started over. What an older copy knows is void."""

    def merged(self, other: "Progress") -> "Progress":
        if other.since != self.since:
            return max(self, other, key=lambda each: each.since)
        shown = {name: max(self.shown.get(name, 0), other.shown.get(name, 0)) for name in self.shown | other.shown}
        place, test = max(self.place, other.place), max(self.test, other.test)
        return Progress(self.solved | other.solved, self.helped | other.helped, shown, place, test, self.since)

    def dumps(self) -> str:
        """Equal progress gives equal text."""
        data = {
            "version": VERSION,
            "solved": sorted(self.solved),
            "helped": sorted(self.helped - self.solved),
            "shown": dict(sorted(self.shown.items())),
            "place": self.place._asdict(),
            "test": self.test._asdict() | {"answers": dict(self.test.answers)},
            "since": self.since,
        }
        return json.dumps(data, indent=1)

    @classmethod
    def loads(cls, content: str | bytes, name: object) -> Self:
        try:
            data = json.loads(content)
            if data["version"] not in (1, VERSION):
                raise ValueError
            solved, helped = (
                {_typed(each, str) for each in _typed(ids, list)} for ids in (data["solved"], data.get("helped", []))
            )
            shown = {key: _typed(value, int) for key, value in data.get("shown", {}).items()}
            test = data.get("test", {})
            answers = tuple(sorted((int(at), _typed(text, str)) for at, text in test.get("answers", {}).items()))
            place, sitting = _shaped(Place, data.get("place", {})), _shaped(Sitting, test | {"answers": answers})
            return cls(solved, helped, shown, place, sitting, _typed(data.get("since", 0), int))
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            raise Error(_("this is no file of course progress in version 1 or 2").at(name)) from None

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
