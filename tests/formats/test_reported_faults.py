"""Inputs of the kinds that broke other PICA and MARC tools."""

import json

import pytest
from formats.samples import converted, iso, marc_record, one, rules

from ddcrules import Number
from ddcrules.formats import dumps, from_pymarc, marc_lines, to_pymarc


def rows(record):
    return [json.loads(line) for line in dumps(record, "jsonl").splitlines()]


def test_a_doubled_dollar_is_no_subfield():
    [field] = one("045Z $bxyz$aQ$$a7$aR$$$Ef").fields
    assert field.subfields == (("b", "xyz"), ("a", "Q$a7"), ("a", "R$"), ("E", "f"))


def test_a_dollar_is_doubled_on_writing():
    normalized = "003@ \x1f0111\x1e021A \x1faOnly $5\x1e\n"
    plain = dumps(one(normalized), "plain")
    assert plain == "003@ $0111\n021A $aOnly $$5\n"
    assert dumps(one(plain), "normalized") == normalized


def test_occurrence_00_is_no_occurrence():
    [group] = one("045F/00 $eDDC23ger$a510\n045F/01 $a510\n045F $a520").groups
    assert str(group) == "5400 [DDC23ger]510\n5401 510\n5400 520"


def test_other_occurrences_are_other_fields():
    fields = one("045F $eDDC23ger$a510.3\n045F/01 $a510\n045F/03 $f0x").fields
    assert [(f.pica_plus, f.spec.pica3) for f in fields] == [("045F", "5400"), ("045F/01", "5401"), ("045F/03", "5403")]


def test_a_winibw_download():
    download = (
        "SET: S1 [1] TTL: 1          PPN: 111                  SEITE1 .\r\n\r\n"
        "Eingabe: 0000:01-01-24 Änderung: 0000:02-01-24 08:00:00 Status: 0000:01-01-24\r\n"
        "003@ ƒ0111\r\n021A ƒaOnly $5\r\n045F ƒeDDC23gerƒa510\r\n045F/01 ƒa510\r\n"
    )
    assert dumps(one(download.encode()), "plain") == (
        "001A $00000:01-01-24\n003@ $0111\n021A $aOnly $$5\n045F $eDDC23ger$a510\n045F/01 $a510\n"
    )


@pytest.mark.parametrize(
    "envelope",
    [
        "{}",
        '<searchRetrieveResponse xmlns="http://www.loc.gov/zing/srw/"><records><record><recordSchema>x</recordSchema>'
        "<recordData>{}</recordData></record></records></searchRetrieveResponse>",
    ],
)
@pytest.mark.parametrize(
    "record",
    [
        '<record xmlns="info:srw/schema/5/picaXML-v1.0"><datafield tag="045F" occurrence="01">'
        '<subfield code="a">510</subfield></datafield></record>',
        '<record xmlns="http://www.oclcpica.org/xmlns/ppxml-1.0"><global><tag id="045F" occ="1">'
        '<subf id="a">510</subf></tag></global></record>',
    ],
)
def test_both_kinds_of_pica_xml(envelope, record):
    assert dumps(one(envelope.format(record)), "plain") == "045F/01 $a510\n"


def test_a_record_without_number_and_type():
    record = one("045F $eDDC23ger$a510\n045F/01 $a510")
    assert (record.name, record.type, record.problems) == ("#1", None, ())
    assert record.groups[0].bases == (Number("510"),)


def test_subject_groups_are_no_numbers_and_are_kept():
    record = one(iso("082 74 $a830$aB$qDE-101$223sdnb"))
    assert (record.groups, record.problems) == ((), ())
    assert marc_lines(record) == ["082 74 $a830$aB$qDE-101$223sdnb"]
    assert [(row["number"], row["scheme"], row["notations"]) for row in rows(record)] == [
        (None, "23sdnb", ["830", "B"])
    ]


@pytest.mark.parametrize("data", [iso("084 ## $a510200$2rpb"), "5450 [rpb]510200"])
def test_digits_of_another_scheme_are_not_dewey(data):
    record = one(data)
    assert record.groups == ()
    assert [(other.scheme, other.notations) for other in record.others] == [("rpb", ("510200",))]


def test_number_and_components_are_exported_with_their_roles():
    [row] = rows(one("5400 [DDC23ger]636.700943\n5401 636.7\n5403 -T2--43"))
    assert (row["number"], row["base"], row["tables"]) == ("636.700943", ["636.7"], [["T2", "43"]])


@pytest.mark.parametrize("to", ["jsonl", "marc", "marcxml", "pica3", "plain"])
def test_the_edition_code_stays_visible(to):
    output, losses = converted(one(iso("001 1\n082 74 $a636.7$223sdnb")), to)
    assert "23sdnb" in (losses[0] if to in ("pica3", "plain") else output)


def test_a_biography_flag_is_no_number():
    record = one(iso("082 00 $a510.92$aB$a92$223"))
    assert (record.groups, record.problems) == ((), ())
    assert [row["notations"] for row in rows(record)] == [["510.92"]]


@pytest.mark.parametrize("to", ["pica3", "plain", "picajson", "marc"])
def test_numbers_stay_text(to):
    record = one(dumps(one("5401 636.80\n5401 4.6\n5401 004.6\n5401 636.75\n5401 636"), to))
    assert [number.text for number in sorted(record.groups[0].bases)] == ["004.6", "4.6", "636", "636.75", "636.80"]


def test_lengths_that_count_characters_are_mended():
    record = one(iso("245 00 $aBar\n082 04 $a510").replace(b"Bar", "Bär".encode()))
    assert rules(record) == ["record-repaired"]
    assert dumps(record, "marc").encode() == iso("245 00 $aBär\n082 04 $a510")


@pytest.mark.parametrize("lines", [["500 ## $a" + "x" * 9000] * 12, ["500 ## $a" + "ä" * 5000]])
def test_what_is_too_long_for_iso_2709_is_refused(lines):
    output, [loss] = converted(from_pymarc(marc_record("\n".join(lines))), "marc")
    assert output == ""
    assert "99,999 bytes" in loss


def test_utf_8_that_claims_to_be_marc_8():
    data = iso("082 04 $81\\x$a510\n085 ## $81\\x$b510\n245 00 $aBär")
    record = one(data := data[:9] + b" " + data[10:])
    assert str(record) == "5400 510\n5401 510"
    assert dumps(record, "marc").encode() == data
    assert to_pymarc(record)["245"]["a"] == "Bär"
