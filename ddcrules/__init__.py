"""The executable rulebook for how the German National Library stores Dewey numbers and their components."""

from .notation import Number, Span, TableNumber
from .record import Field, Group, OtherScheme, Record
from .text import Error, Text

__all__ = ["Error", "Field", "Group", "Number", "OtherScheme", "Record", "Span", "TableNumber", "Text"]
