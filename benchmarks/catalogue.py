"""A catalogue of any size from a few real records, in which new groups arrive throughout.

The records come round again and again. Each time, one with groups either gets numbers that were not there before, or
is replaced by an earlier one, in the proportion in which groups are new in the real file. A new number is a real one
with more digits. It is taken only if `check` finds the same in it as in the real record, which is mostly nothing: a
faulty group costs several times as much as a sound one, so the catalogue must have no more of them than a real one.
"""

import random
from dataclasses import replace
from itertools import cycle
from typing import NamedTuple

from ddcrules import read
from ddcrules.checking import Checker
from ddcrules.fields import Role
from ddcrules.formats.marc.via_pymarc import as_pymarc
from ddcrules.formats.writing import encode

TAGS = ("082", "083", "085", "045F", "045G", "045H", "045I", "045J")
TRIES = 12


class Made(NamedTuple):
    records: int
    groups: int
    distinct: int


def identity(group):
    return group.number, group.edition, group.bases, group.schedule, group.tables


def deeper(group, which, digits):
    """What to exchange so that one component is narrower, and the number with it."""
    stored = [notation for _, notation in group.stored(Role.BASE, Role.SCHEDULE, Role.TABLE)]
    if not (group.number and stored):
        return {}
    number, part = group.number.digits, stored[which % len(stored)]
    if not part.table and number.startswith(part.digits):
        at = len(part.digits)
    else:
        at = number.rindex(part.digits) + len(part.digits) if part.digits in number[3:] else len(number)
    new, point = number[:at] + digits + number[at:], "" if part.table or "." in part.text else "."
    return {group.number.text: f"{new[:3]}.{new[3:]}", part.text: part.text + point + digits}


def exchanged(subfields, changes):
    return tuple((code, value if code in "z28" else changes.get(value, value)) for code, value in subfields)


def with_changes(record, changes):
    def group(old):
        return replace(old, fields=tuple(replace(f, subfields=exchanged(f.subfields, changes)) for f in old.fields))

    return replace(record, groups=tuple(map(group, record.groups)))


def encoded(fields, form):
    if form == "mrk":
        return f"{as_pymarc(fields)}\n".encode()
    if form == "marcjson":
        return f"{as_pymarc(fields).as_json(ensure_ascii=False)}\n".encode()
    return encode(fields, form) + b"\n" * (form == "plain")


def arrivals(records, new):
    """Without end: the index of a record, the record as it comes this time, and the values exchanged in it."""
    chance, checker = random.Random(1), Checker(level="info")

    def found(record):
        return [finding.rule for finding in checker.check(record)]

    def digits(most):
        return "".join(chance.choices("123456789", k=chance.randint(1, most)))

    def varied(index, which, start):
        more = start + digits(3)
        changes = dict(pair for group in records[index].groups for pair in deeper(group, which, more).items())
        record = with_changes(records[index], changes)
        if changes and seen.isdisjoint(map(identity, record.groups)) and found(record) == real[index]:
            seen.update(map(identity, record.groups))
            return index, record, changes
        return None

    def arrival(index):
        """The way that served a record last is tried first. If none serves, another record takes its turn."""
        while ways:
            if index in ways:
                for way in [ways[index]] * 3 + [(which, digits(1)) for which in range(TRIES)]:
                    if new_one := varied(index, *way):
                        ways[index] = way
                        return new_one
                del ways[index]
            index = chance.choice(earlier)[0]
        raise SystemExit("these records give no more new groups: take more records, or a smaller size")

    real = [found(record) for record in records]
    earlier = [(index, record, {}) for index, record in enumerate(records) if record.groups]
    ways, seen = {index: (-1, digits(1)) for index, *_ in earlier}, set()
    for index, record in cycle(enumerate(records)):
        if not (record.groups and new):
            yield index, record, {}
        elif chance.random() < new:
            earlier.append(arrival(index))
            yield earlier[-1]
        else:
            yield chance.choice(earlier)


def as_it_is(source):
    records = [[identity(group) for group in record.groups] for record in read(source)]
    return Made(len(records), sum(map(len, records)), len({group for groups in records for group in groups}))


def generate(source, path, form, size, new=None, only_groups=False):
    """Write about `size` megabytes, in a format of the source's family.

    `new` is the share of new groups, by default the source's; 0 only repeats the records. `only_groups` keeps the
    records that have groups, and of them the control fields and the classification; `size` then counts groups.
    """
    records = [record for record in read(source) if not record.problems and (record.groups or not only_groups)]
    if new is None:
        groups = [identity(group) for record in records for group in record.groups]
        new = len(set(groups)) / len(groups) if groups else 0
    fields = [record.source.fields() for record in records]
    if only_groups:
        fields = [[f for f in own if f.tag < "010" or f.tag in (*TAGS, "LDR", "883")] for own in fields]
    unchanged, count, groups = {}, 0, []
    with path.open("wb") as stream:
        stream.write(b"<collection>\n" * form.endswith("xml"))
        for index, record, changes in arrivals(records, new):
            if changes:
                own = fields[index]
                own = [f._replace(subfields=exchanged(f.subfields, changes)) if f.tag in TAGS else f for f in own]
                stream.write(encoded(own, form))
            else:
                stream.write(unchanged.get(index) or unchanged.setdefault(index, encoded(fields[index], form)))
            count += 1
            groups += map(identity, record.groups)
            if len(groups) >= size if only_groups else stream.tell() > size * 1e6:
                break
        stream.write(b"</collection>\n" * form.endswith("xml"))
    return Made(count, len(groups), len(set(groups)))
