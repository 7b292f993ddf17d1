"""A catalogue of any size from a few real records, in which new groups arrive throughout.

The records come round again and again. Each time, one with groups either gets numbers that were not there before, or
is replaced by an earlier one, in the proportion in which groups are new in the real file.
"""

import random
from itertools import cycle

from ddcrules import read
from ddcrules.fields import Role
from ddcrules.formats.writing import encode


def share_new(records):
    groups = [(g.number, g.edition, g.bases, g.schedule, g.tables) for record in records for g in record.groups]
    return len(set(groups)) / len(groups) if groups else 0


def deeper(group, digits):
    """What to exchange so that a place, or else the base or the last component, is narrower, and all still adds up."""
    number = group.number.digits
    stored = [notation for _, notation in group.stored(Role.BASE, Role.SCHEDULE, Role.TABLE)]
    for part in sorted(stored, key=lambda notation: notation.table != "T2"):
        if part.table == "T2" and part.digits in number[3:]:
            at = number.rindex(part.digits) + len(part.digits)
        elif not part.table and part.digits[-1:] != "0" and number.startswith(part.digits):
            at = len(part.digits)
        elif (not part.table and part.digits[-1:] != "0" and number.endswith(part.digits[-2:])) or (
            not part.table and group.is_bare
        ):
            at = len(number)
        else:
            continue
        new, point = number[:at] + digits + number[at:], "" if part.table or "." in part.text else "."
        return {group.number.text: f"{new[:3]}.{new[3:]}", part.text: part.text + point + digits}
    return {}


def varied(record, fields, chance):
    """The record's fields with other numbers. A group that cannot be made narrower stays as it is."""
    digits, changes = "".join(chance.choices("123456789", k=4)), {}
    for group in record.groups:
        changes |= deeper(group, digits) if group.number else {}
    return [
        field._replace(subfields=tuple((c, value if c in "z28" else changes.get(value, value)) for c, value in subs))
        if field.tag.startswith(("082", "083", "085", "045F", "045G", "045H", "045I", "045J"))
        else field
        for field, subs in ((field, field.subfields) for field in fields)
    ]


def generate(source, path, megabytes, new=None, only_groups=False):
    """Write about this much, in the source's format. `new` is the share of new groups, by default the source's.

    Gives the format, and the numbers of records, of groups and of distinct groups, as they are read back.
    """
    records = [record for record in read(source) if not record.problems and (record.groups or not only_groups)]
    form, chance = records[0].source.input.format, random.Random(1)
    new = share_new(records) if new is None else new
    fields = [record.source.fields() for record in records]
    if only_groups:
        fields = [[field for field in own if field.tag < "010" or field.tag[:3] in ("045", "082", "083", "085")]
                  for own in fields]  # fmt: skip
    samples = list(zip(records, fields, [encode(own, form) for own in fields], strict=True))
    earlier = [data for record, _, data in samples if record.groups]
    with path.open("wb") as stream:
        stream.write(b"<collection>\n" * form.endswith("xml"))
        for record, own, data in cycle(samples):
            if record.groups and chance.random() < new:
                earlier.append(data := encode(varied(record, own, chance), form))
            elif record.groups and new:
                data = chance.choice(earlier)
            stream.write(data + b"\n" * (form == "plain"))
            if stream.tell() > megabytes * 1e6:
                break
        stream.write(b"</collection>\n" * form.endswith("xml"))
    count, groups = 0, []
    for record in read(path):
        count += 1
        groups += [hash((g.number, g.edition, g.bases, g.schedule, g.tables)) for g in record.groups]
    return form, count, len(groups), len(set(groups))
