"""The field table as an Avram schema, the schema language for PICA and MARC (version 0.9.6)."""

from typing import Any

from ...fields import CODE_TABLES, FIELDS, FieldSpec, Role, SubfieldSpec


def avram_schema() -> dict[str, Any]:
    """What can be said of each field by itself. Avram cannot express rules between fields."""
    return {
        "$schema": "https://format.gbv.de/schema/avram/schema.json",
        "title": "Dewey numbers and other notations in title records of the German National Library",
        "description": "PICA3 fields 5400-5444 and 5450. Unofficial. For whole records, allow undefined fields.",
        "family": "pica",
        "language": "en",
        "fields": {"/".join(filter(None, (spec.tag, spec.occurrence))): _field(spec) for spec in FIELDS},
    }


def _stated(**keys: object) -> dict[str, object]:
    """Avram wants no empty strings, and takes a missing flag for false."""
    return {key: value for key, value in keys.items() if value}


def _field(spec: FieldSpec) -> dict[str, object]:
    return _stated(
        tag=spec.tag,
        occurrence=spec.occurrence,
        pica3=spec.pica3,
        label=f"{spec.label.en} (group {spec.group})" if spec.group else spec.label.en,
        repeatable=spec.repeatable,
        subfields={code: _subfield(spec, subfield) for code, subfield in spec.subfields.items()},
    )


def _subfield(spec: FieldSpec, subfield: SubfieldSpec) -> dict[str, object]:
    pattern = ""
    if spec.role is Role.TABLE:
        pattern = "^0[1-9][0-9]*$" if CODE_TABLES[subfield.code] == "T1" else "^[0-9]+$"
    elif spec.role in (Role.NUMBER, Role.BASE, Role.SCHEDULE) and subfield.code == "a":
        pattern = r"^[0-9]{3}(\.[0-9]+)?$"
    return _stated(
        code=subfield.code,
        label=subfield.label.en,
        pica3=subfield.pica3,
        repeatable=subfield.repeatable,
        required=subfield.required,
        pattern=pattern,
    )
