"""Read typed fields as they were meant, and note what is odd about them."""

import re
from typing import NamedTuple

from ..fields import BY_PICA3, Role
from ..formats.typed import read_typed
from ..notation import Notation, Number, TableNumber, parse_notation, tidy
from ..record import edition_complaint
from ..text import Text, _

_LINE = re.compile(r"([0-9]+(?=:? )|[0-9]{4}):? ?(?:\[(.*?)\])? ?(.*)")
_TABLE_MARK = re.compile(r"-*T(3[ABC]|[0-9])-*", re.IGNORECASE)
_OTHER_FIELDS = ("0100", "0200", "0500", "1100", "1131", "4000")
"""They may stand in an answer, and are not marked."""
GENERAL = "groups.all"
"""The clause of a miss that no special rule is about."""


class Item(NamedTuple):
    """What counts of a field: its PICA3 tag and one notation."""

    tag: str
    notation: Notation

    @property
    def role(self) -> Role:
        return BY_PICA3[self.tag].role

    @property
    def content(self) -> str:
        """As it is typed."""
        return f"-{self.notation}" if self.notation.table else self.notation.text


class Miss(NamedTuple):
    """One thing to be said about an answer, and the clause behind it. It never gives a right value away."""

    message: Text
    clause: str = GENERAL


class Answer(NamedTuple):
    items: list[Item]
    unreadable: list[Miss]
    oddities: list[Miss]
    """What is clear, but not typed as it should be."""
    unmarked: list[str]
    """The lines of other fields, and fields with no notation."""


def _notations(content: str) -> list[Notation]:
    whole = parse_notation(re.sub("[/']", "", content))
    before, *rest = _TABLE_MARK.split(tidy(content))
    if before or whole.span:
        return [whole]
    return [TableNumber(f"T{table.upper()}", digits) for table, digits in zip(rest[::2], rest[1::2], strict=True)]


def _oddities(tag: str, edition: str | None, content: str, notations: list[Notation]) -> list[Miss]:
    found = []
    if BY_PICA3[tag].role is Role.NUMBER and edition is None:
        found.append(Miss(_("{tag} begins with the edition, such as [DDC23ger].", tag=tag), "54X0.edition"))
    elif BY_PICA3[tag].role is not Role.NUMBER and edition is not None:
        found.append(Miss(_("{tag} takes no edition.", tag=tag), "54X0.edition"))
    elif edition is not None and (complaint := edition_complaint(edition)):
        found.append(Miss(complaint.at(tag), "54X0.edition"))
    if len(notations) > 1:
        found.append(Miss(_("Each number takes a field of its own."), "54X3.repeat"))
    elif content != (neat := Item(tag, notations[0]).content):
        message = _("“{typed}” is typed “{neat}”.", typed=content, neat=neat)
        found.append(Miss(message, "54X3.form" if notations[0].table else GENERAL))
    return found


def _read_line(line: str, answer: Answer) -> Text | None:
    """Add the line to the answer, or say why it cannot be read."""
    tag, edition, content = match.groups() if (match := _LINE.fullmatch(line)) else ("", None, "")
    if tag not in _OTHER_FIELDS and not (tag in BY_PICA3 and BY_PICA3[tag].group):
        mistyped = (each.why for each in read_typed(line)[1] if not each.harmless)
        return next(mistyped, _("The line does not begin with a tag of the Einzelablage, such as 5401."))
    if tag in _OTHER_FIELDS or not content or not (notations := _notations(content)):
        answer.unmarked.append(line)
        return None
    if re.search(r" 54[0-4][0-4]:? ", content):
        return _("Each field takes a line of its own.")
    if "DDC" in content.upper():
        return _("The edition stands in square brackets before the full number, like [DDC23ger].")
    if len(numbers := re.split("[,;]? |;", content)) > 1 and all(Number(each).well_formed for each in numbers):
        return _("Each number takes a field of its own.")
    answer.oddities.extend(_oddities(tag, edition, content, notations))
    for item in (Item(tag, each) for each in notations):
        if item in answer.items:
            message = _("{tag} {notation} is there twice. Once is enough.", tag=tag, notation=item.content)
            answer.oddities.append(Miss(message))
        else:
            answer.items.append(item)
    return None


def read_answer(text: str) -> Answer:
    answer = Answer([], [], [], [])
    for line in filter(None, (" ".join(each.split()) for each in text.replace("\ufeff", "").splitlines())):
        if reason := _read_line(line, answer):
            answer.unreadable.append(Miss(reason.at(_("“{name}”", name=line))))
    return answer


def items(fields: str) -> list[Item]:
    return read_answer(fields).items
