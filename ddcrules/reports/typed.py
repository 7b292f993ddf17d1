"""The changes that a row of a work list spells out: a proposal, or the fields that a cataloguer typed."""

import re
from collections import Counter
from dataclasses import replace

from ..fields import BY_PICA3, Role
from ..formats.pica.pica3 import read_field
from ..formats.table import squeezed
from ..record import Changes, Field
from ..text import Error, _
from .worklist import ADD, REMOVE, shown

_VERB = re.compile(rf"(?i)\b({'|'.join([*REMOVE, *ADD])}):\s*(?=54)")


def _field(line: str) -> Field:
    found = re.fullmatch(r"([0-9]{4})\s+(\S.*)", line.strip())
    if not found or found[1] not in BY_PICA3:
        raise Error(_("“{text}” is no field like 5403 -T2--43", text=line.strip()[:60]))
    return replace(read_field(found[1], found[2]), typed="")


def _spelled_out(text: str, fields: list[Field]) -> Changes:
    """What is added takes the place of what was last removed. A spreadsheet may have lost the line breaks."""
    before, *rest = _VERB.split(text)
    if before.strip():
        raise Error(_("“{text}” lacks “remove:” or “add:”", text=before.strip()[:60]))
    changes, left = Changes(), list(fields)
    for verb, line in zip(rest[::2], rest[1::2], strict=True):
        if verb.lower() in ADD:
            new = _field(line)
            old, others = changes.pop() if changes else (Field(new.tag, new.occurrence, ()), ())
            changes.append((old, (*others, new)))
        elif gone := next((each for each in left if squeezed(shown([each])) == squeezed(line)), None):
            left.remove(gone)
            changes.append((gone, ()))
        else:
            raise Error(_("it has no field {old}", old=line.strip()[:60]))
    return changes


def removed(cell: str) -> set[str]:
    """What is left of each field that any of the proposals would remove."""
    __, *rest = _VERB.split(cell)
    pairs = zip(rest[::2], rest[1::2], strict=True)
    return {squeezed(line.partition("\n")[0]) for verb, line in pairs if verb.lower() in REMOVE}


def proposal(cell: str, choice: int, fields: list[Field]) -> Changes:
    """Version 1 has one proposal, with neither rank nor reason."""
    first, *ranked = re.split(r"(?m)^([0-9])\) .*", cell.replace("_x000D_", ""))
    text = dict(zip(ranked[::2], ranked[1::2], strict=True)) or {"1": first}
    if not (changes := _spelled_out(text.get(str(choice), ""), fields)):
        raise Error(_("there is no proposal {rank}; type a correction of your own", rank=choice))
    return changes


def _completed(new: Field, stored: list[Field]) -> Field:
    """A full number that is typed without them keeps its edition and its provenance."""
    old = next((each for each in stored if each.spec is new.spec and new.spec.role is Role.NUMBER), new)
    subfields = [*new.subfields, *((code, value) for code, value in old.subfields if not new.values(code))]
    return replace(new, subfields=tuple(sorted(subfields, key=lambda each: each[0] != "e")))


def own(cell: str, stored: list[Field]) -> Changes:
    """A number with its base replaces all that the row shows as stored. Other fields replace those with their tag."""
    text = cell.replace("_x000D_", "")
    if _VERB.search(text):
        return _spelled_out(text, stored)
    lines = re.split(r"\s*[\r\n]\s*|[\s|;,]+(?=54[0-9]{2}\s)", text.strip())
    new = tuple(_completed(_field(line), stored) for line in lines)
    tags, is_whole = Counter(each.spec.pica3 for each in new), {Role.NUMBER, Role.BASE} <= {f.spec.role for f in new}
    gone = [old for old in stored if is_whole or old.spec.pica3 in tags]
    if not is_whole and Counter(old.spec.pica3 for old in gone) - tags:
        raise Error(_("it does not say which of the fields with that tag is meant; type them all, or the whole group"))
    return [*((old, ()) for old in gone), (Field(new[0].tag, new[0].occurrence, ()), new)]
