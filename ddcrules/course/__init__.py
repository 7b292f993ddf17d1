"""The course for new cataloguers: its lessons, the marking, the final test and progress. It knows no widgets."""

from .content import lessons
from .progress import read_progress

__all__ = ["lessons", "read_progress"]
