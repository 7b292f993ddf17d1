"""Changes to DNB's fields as changes to the MARC fields that they were read from. Links and other subfields stay."""

import re

from ...fields import Role
from ...record import Changes, Field, Group, OtherScheme, Record
from ...text import _
from ..classification import is_subject_group
from ..syntax import Damaged, RawField, Subfields
from .fields_out import classification_fields

NO_PLACE = _("the change cannot be made in its MARC fields; correct it by hand")


def _refuse(*__: object) -> None:
    raise Damaged(NO_PLACE)


def _contents(field: Field) -> list[Subfields]:
    """What says the same in MARC, a field for each component, without link and agency."""
    record = Record((Group((field,), field.spec.group),)) if field.spec.group else Record((), (OtherScheme(field),))
    written = classification_fields(record, _refuse)
    return [tuple(each for each in raw.subfields if each[0] not in "8q") for raw in written]


def _links(raw: RawField) -> Subfields:
    """But for those to the provenance in 883."""
    return tuple(each for each in raw.subfields if each[0] == "8" and not each[1].strip().endswith("\\p"))


def _link_numbers(raw: RawField) -> set[str]:
    return {re.split(r"[.\\]", value)[0].strip().lstrip("0") for __, value in _links(raw)}


def _source(field: Field, record: Record, fields: list[RawField]) -> int:
    """The place of the 082, 083 or 084 from which a full number or a 5450 was read."""
    values = field.values("a")
    found = [
        at
        for at, raw in enumerate(fields)
        if raw.tag == field.origin
        and raw.values("a")[: len(values) if raw.tag != "084" else None] == values
        and not (is_subject_group(raw.get("2")) and (raw.tag != "084" or raw.get("q")))
    ]
    found.sort(key=lambda at: not _links(fields[at]))  # an equal number without a link is another agency's
    alike = [id(each) for each in record.fields if (each.origin, each.values("a")) == (field.origin, values)]
    if len(found) < len(alike):
        raise Damaged(NO_PLACE)
    return found[alike.index(id(field))]


def _with_values(raw: RawField, old: Subfields, new: Subfields) -> RawField:
    subfields = list(raw.subfields)
    for code in dict.fromkeys(code for code, __ in old + new):
        before, after = ([each for each in side if each[0] == code] for side in (old, new))
        if before != after:
            places = [at for at, each in enumerate(subfields) if each[0] == code][: len(before)]
            subfields = [each for at, each in enumerate(subfields) if at not in places]
            first = places[0] if places else len(subfields)
            subfields[first:first] = after
    return raw._replace(subfields=tuple(subfields))


class _Editor:
    def __init__(self, record: Record, fields: list[RawField]) -> None:
        self.record, self.fields = record, fields
        self.slots = [[field] for field in fields]
        self.groups = {group.position: group for group in record.groups}
        self.linked: dict[int | None, tuple[Subfields, Subfields]] = {}
        """For each new group, what begins and what ends its 085 fields."""

    def _number(self, field: Field) -> RawField:
        """The 082 or 083 of a field's group."""
        own = (group for group in self.record.groups if any(each is field for each in group.fields))
        group = next(own, self.groups.get(field.spec.group or 0))
        if not group or group.foreign or group.fields[0].spec.role is not Role.NUMBER:
            raise Damaged(NO_PLACE)
        return self.fields[_source(group.fields[0], self.record, self.fields)]

    def _component(self, old: Field) -> tuple[int, int, int]:
        """The place of the 085 that holds a component, and the span of its subfields there."""
        links, wanted = _link_numbers(self._number(old)), _contents(old)[0]
        for at, slot in enumerate(self.slots):
            if slot and slot[0].tag == "085" and (links & _link_numbers(slot[0]) or not _links(slot[0])):
                held = tuple((c, v.strip().upper().removeprefix("T") if c == "z" else v) for c, v in slot[0].subfields)
                for start in range(len(held)):
                    in_table = wanted[0][0] == "s" and any(code == "z" for code, __ in held[:start])
                    if held[start : start + len(wanted)] == wanted and not in_table:
                        return at, start, start + len(wanted)
        raise Damaged(NO_PLACE)

    def _link(self, number: Field) -> None:
        """A plain number becomes a group. If it has segmentation marks they stay, and `$u` repeats it without them."""
        typed = [[each.typed] for each in self.record.plain if [each.number] == number.notations]
        found = (
            at
            for at, raw in enumerate(self.fields)
            if raw.tag in ("082", "083") and raw.values("a") in typed and not is_subject_group(raw.get("2"))
        )
        if (at := next(found, None)) is None:
            raise Damaged(NO_PLACE)
        raw = self.fields[at]
        if not (links := _links(raw)):
            taken = [
                re.match(r"\s*([0-9]{0,9})", link) for slot in self.slots for each in slot for link in each.values("8")
            ]
            links = (("8", f"{max((int(each[1] or 0) for each in taken if each), default=0) + 1}\\u"),)
            self.slots[at][0] = raw._replace(subfields=links + raw.subfields)
        self.linked[number.spec.group] = links, tuple(("u", a) for a in number.values("a") if a != raw.get("a"))

    def _add(self, field: Field, after: int) -> None:
        if field.spec.role is Role.NUMBER:
            return self._link(field)
        tag, group = "085" if field.spec.group else "084", field.spec.group
        links, end = self.linked.get(group) or (_links(self._number(field)) if group else (), ())
        if self.fields[after].tag != tag:
            after = max(at for at, raw in enumerate(self.fields) if "082" <= raw.tag <= tag or at == after)
        self.slots[after] += [RawField(tag, "  ", links + content + end) for content in _contents(field)]

    def change(self, old: Field, new: tuple[Field, ...]) -> None:
        """The first new field of the same tag takes the old one's place. The others are added after it."""
        heir = next((field for field in new if field.spec is old.spec and old.subfields), None)
        if not old.subfields:
            at = 0
        elif old.spec.role in (Role.NUMBER, Role.OTHER):
            at = _source(old, self.record, self.fields)
            self.slots[at][:1] = [_with_values(self.fields[at], _contents(old)[0], _contents(heir)[0])] if heir else []
        else:
            at, start, end = self._component(old)
            raw, (content, *more) = self.slots[at][0], _contents(heir) if heir else [()]
            if heir != old:
                rest = raw._replace(subfields=raw.subfields[:start] + content + raw.subfields[end:])
                self.slots[at][:1] = [rest] if any(code in "bs" for code, __ in rest.subfields) else []
                self.slots[at] += [raw._replace(subfields=_links(raw) + each) for each in more]
        for field in new:
            if field is not heir:
                self._add(field, at)


def edited(record: Record, fields: list[RawField], changes: Changes) -> list[list[RawField]]:
    """For each of a record's MARC fields, those that take its place. Raises `Damaged` if MARC cannot say it."""
    editor = _Editor(record, fields)
    for old, new in changes:
        editor.change(old, new)
    return editor.slots
