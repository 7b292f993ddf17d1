"""A library's house file: reading it, running its examples, and the review of our rows that fills it."""

from ..dewey.sentences import basis, row_named, sentence
from .reading import house_from, read_house
from .review import Review

__all__ = ["Review", "basis", "house_from", "read_house", "row_named", "sentence"]
