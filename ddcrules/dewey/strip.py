"""A segment of a number: the digit strip shows these side by side."""

from typing import Any, Literal, NamedTuple

from ..notation import Notation
from ..text import Text

SegmentRole = Literal["base", "schedule", "table", "bridge", "facet", "add-table", "unknown"]


class Segment(NamedTuple):
    """A run of digits with one role."""

    digits: str
    role: SegmentRole
    component: Notation | None = None
    """The stored component that gives the digits."""
    pattern: str = ""
    """The name of the pattern under which they stand here."""
    implied: Notation | None = None
    """For digits that nothing stored explains: the component that the number itself implies, if any."""
    caption: str = ""
    """The component's caption, from the user's scheme."""
    doubtful: bool = False
    """The digits may be right, but nothing known says so."""
    label: Text | None = None
    """The library's own words for the component."""

    def as_dict(self) -> dict[str, Any]:
        more: dict[str, Any] = {
            key: str(value) for key in ("pattern", "implied", "caption") if (value := getattr(self, key))
        }
        if self.doubtful:
            more["doubtful"] = True
        return {"digits": self.digits, "role": self.role, "component": self.component and str(self.component), **more}
