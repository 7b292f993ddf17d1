"""Read typed fields as they were meant, and note what is odd about them."""

import re
from typing import NamedTuple

from ..fields import BY_PICA3, Role
from ..notation import Notation, Number, TableNumber, parse_notation, tidy
from ..record import edition_complaint
from ..text import Text, _

_LINE = re.compile(r"([0-9]{4}):? ?(?:\[(.*?)\])? ?(.*)")
_TABLE_MARK = re.compile(r"-*T(3[ABC]|[1-6])-*", re.IGNORECASE)
_OTHER_FIELDS = ("0100", "0200", "0500", "1100", "1131", "4000")
"""They may stand in an answer, and are not marked."""


class Item(NamedTuple):
    """What counts of a field: its PICA3 tag and one notation."""

    tag: str
    notation: Notation

    @property
    def role(self) -> Role:
        return BY_PICA3[self.tag].role


class Miss(NamedTuple):
    """One thing to be said about an answer, and the clause behind it. It never gives a right value away."""

    message: Text
    clause: str


class Answer(NamedTuple):
    items: list[Item]
    unreadable: list[Miss]
    oddities: list[Miss]
    """What is clear, but not typed as it should be."""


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
    elif notations[0].table and content != f"-{notations[0]}":
        message = _("“{typed}”: a table number is typed like -T6--41, with plain hyphens and no blank.", typed=content)
        found.append(Miss(message, "54X3.form"))
    elif not notations[0].table and content != notations[0].text:
        found.append(Miss(_("“{typed}”: a number is typed with no blank or slash.", typed=content), "54X0.point"))
    return found


def read_answer(text: str) -> Answer:
    answer = Answer([], [], [])
    for line in filter(None, (" ".join(each.split()) for each in text.replace("\ufeff", "").splitlines())):
        if not (match := _LINE.fullmatch(line)):
            message = _("“{line}”: write each field on a line of its own, beginning with its tag.", line=line)
            answer.unreadable.append(Miss(message, "groups.all"))
            continue
        tag, edition, content = match.groups()
        numbers = re.split("[,;]? |;", content)
        if tag in _OTHER_FIELDS or not (notations := _notations(content)):
            continue
        if tag not in BY_PICA3 or not BY_PICA3[tag].group:
            answer.unreadable.append(Miss(_("{tag} is no field for the Einzelablage.", tag=tag), "groups.all"))
        elif len(numbers) > 1 and all(Number(each).well_formed for each in numbers):
            answer.unreadable.append(Miss(_("Each number takes a field of its own."), "einzelablage-5.repeat"))
        else:
            answer.oddities.extend(_oddities(tag, edition, content, notations))
            for item in (Item(tag, each) for each in notations):
                if item in answer.items:
                    message = _("{tag} {notation} is there twice. Once is enough.", tag=tag, notation=item.notation)
                    answer.oddities.append(Miss(message, "groups.all"))
                else:
                    answer.items.append(item)
    return answer


def items(fields: str) -> list[Item]:
    return read_answer(fields).items
