"""Field 54X3, and the subfields of the whole group: how they are typed, and which repeat."""

import re
from dataclasses import replace

from ..fields import CODE_TABLES, Role
from ..notation import tidy
from ..record import Field, Group
from ..registry import Fault, Faults, rule
from ..text import _


@rule("info", "54X3.form")
def typed_form(group: Group) -> Faults:
    """Oddly typed

    A field is typed with plain hyphens and no spaces; a table number begins with -T.
    """
    for field in group.fields:
        subfields = tuple((c, tidy(v) if c in "ae" or c in CODE_TABLES else v) for c, v in field.subfields)
        if field.typed or subfields != field.subfields:
            neat, notations = replace(field, subfields=subfields, typed=""), field.notations
            if notations and all(notation.well_formed for notation in notations):
                yield Fault(
                    field,
                    _("“{typed}” is read as {neat}", typed=field.typed or field, neat=neat),
                    instead=(neat,),
                    certain=not re.search(r"[0-9]\s+[0-9]", field.content),  # a space may part two notations
                )


@rule("error", "54X3.repeat")
def subfield_repeated(group: Group) -> Faults:
    """Subfield repeated

    Within one field only Tables 1 and 2 repeat. Anything else takes a field of its own.
    """
    for field in group.fields:
        codes, known = [code for code, __ in field.subfields], field.spec.subfields
        for code in dict.fromkeys(codes):
            if codes.count(code) > 1 and code in known and not known[code].repeatable:
                apart = tuple(Field(field.tag, field.occurrence, (subfield,)) for subfield in field.subfields)
                yield Fault(
                    field,
                    _("${code} is not repeatable in {tag}", code=code, tag=field.spec.pica3),
                    instead=apart if field.spec.repeatable else None,
                )


@rule("error", "54X3.tables", "54X0.provenance")
def subfield_unknown(group: Group) -> Faults:
    """Unknown subfield

    A field has a value, and only the subfields that the field description gives it.
    """
    for field in group.fields:
        tag = field.spec.pica3
        if not field.subfields and field.spec.role is not Role.NUMBER:
            yield Fault(field, _("{tag} is empty", tag=tag), instead=())
        for code in dict.fromkeys(code for code, __ in field.subfields):
            if code not in field.spec.subfields and code != "a":  # an unmarked table number is malformed, not unknown
                yield Fault(field, _("{tag} has no subfield ${code}", tag=tag, code=code))
