"""Changing single fields leaves every other byte as it was."""

import bz2
import gzip
import lzma
import re
import zipfile
from dataclasses import replace
from io import BytesIO

import pymarc
import pytest
from formats.samples import FILES, one

from ddcrules import Error, Field, Number, TableNumber, parse
from ddcrules.checking.fixing import with_fields
from ddcrules.fields import Role
from ddcrules.formats.correcting import corrected, pica_patch
from ddcrules.formats.rewrite import rewrite

CHANGEABLE = [
    "pica3",
    "plain",
    "winibw",
    "winibw-pica3",
    "normalized",
    "binary",
    "import",
    "picaxml",
    "ppxml",
    "picajson",
]
PLACE = Field.of(1, Role.TABLE, TableNumber("T2", "4341"))
OTHER_PLACE = Field.of(1, Role.TABLE, TableNumber("T2", "4342"))
BASE = Field.of(1, Role.BASE, Number("510"))


def rewritten(data, old=None, *new):
    def change(record):
        fields = [replace(field, origin="") for field in record.fields]
        if old in fields:
            fields[fields.index(old) : fields.index(old) + 1] = new
            return corrected(record, with_fields(record, fields))

    rewrite(BytesIO(data), stream := BytesIO(), change)
    return stream.getvalue()


@pytest.mark.parametrize("name", CHANGEABLE)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_only_the_field_changes(name, encoding, newline):
    text = ("\n" + FILES[name].decode() + "\n\n").replace("\n", newline)
    expected = re.sub('(?<=[g>"-])4341', "4342", text)
    assert rewritten(text.encode(encoding), PLACE, OTHER_PLACE) == expected.encode(encoding)


@pytest.mark.parametrize(
    ("name", "old", "other"),
    [
        ("pica3", "5403 -T2--4341\n", "5403 -T2--4342\n"),
        ("plain", "045F/03 $g4341\n", "045F/03 $g4342\n"),
        ("winibw", "045F/03 ƒg4341\n", "045F/03 ƒg4342\n"),
        ("normalized", "045F/03 \x1fg4341\x1e", "045F/03 \x1fg4342\x1e"),
        ("import", "\x1e045F/03 \x1fg4341\n", "\x1e045F/03 \x1fg4342\n"),
    ],
)
def test_a_field_is_removed_or_becomes_two(name, old, other):
    text = FILES[name].decode()
    assert rewritten(FILES[name], PLACE).decode() == text.replace(old, "")
    assert rewritten(FILES[name], PLACE, PLACE, OTHER_PLACE).decode() == text.replace(old, old + other)


def test_title_indent_comments_damage_and_old_line_ends_stay():
    data = b"My list\r\r  045F/03 $g4341\r# note\r\rno field\r\r045F/00 $a510\r# end"
    assert rewritten(data, PLACE, OTHER_PLACE) == data.replace(b"4341", b"4342")


@pytest.mark.parametrize("joint", ["\x0b", "\u2028", "\n> ", "\n• "])
@pytest.mark.parametrize(("new", "lines"), [((), []), ((PLACE, OTHER_PLACE), ["5403 -T2--4341", "5403 -T2--4342"])])
def test_line_breaks_and_bullets_from_word_and_mail_stay(joint, new, lines):
    data = joint.join(["0100 1", "5401 550", "5403 -T2--4341", "5450 [rvk]A\n"]).encode()
    assert rewritten(data, PLACE, *new).decode() == joint.join(["0100 1", "5401 550", *lines, "5450 [rvk]A\n"])


def test_of_two_equal_fields_one_goes():
    assert rewritten(b"5401 510\n5402 1\n5401 510\n", BASE) == b"5401 510\n5402 1\n"


@pytest.mark.parametrize("packing", [gzip, bz2, lzma])
def test_what_was_packed_is_packed_again(packing):
    assert packing.decompress(rewritten(packing.compress(FILES["plain"]))) == FILES["plain"]


def zipped(data):
    with zipfile.ZipFile(stream := BytesIO(), "w") as archive:
        archive.writestr("a", data)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"003@ $01\n045H $a510$c510", "only PICA in DNB's dialect"),
        (gzip.compress(FILES["plain"])[:-4], "trunc"),
        (zipped(FILES["plain"]), "not of a folder or an archive"),
    ],
    ids=["k10plus", "truncated", "zip"],
)
def test_what_cannot_be_copied_exactly_is_refused(data, cause):
    with pytest.raises(Error, match=cause):
        rewritten(data)


SCHEDULE = Field.of(1, Role.SCHEDULE, Number("511.8"))
ENVELOPE = """<?xml version='1.0'?><!-- kept --><OAI-PMH><record><header>h</header><metadata>
<m:record xmlns:m="http://www.loc.gov/MARC21/slim"><m:leader>00000nam a2200000uu 4500</m:leader>
 <m:datafield tag='082' ind1='0' ind2='4'><m:subfield code='8'>7\\p</m:subfield><m:subfield code='8'>21\\u</m:subfield>\
<m:subfield code='a'>550.604341</m:subfield></m:datafield>
 <!-- <m:datafield tag="085"/> -->{}
 <m:datafield tag="245" ind1="0" ind2="0"><m:subfield code="a">K&#246;pfe &amp; <![CDATA[<b>]]></m:subfield>\
</m:datafield>
</m:record></metadata></record></OAI-PMH>
"""
PART = '\n <m:datafield tag="085" ind1=" " ind2=" "><m:subfield code="8">21\\u</m:subfield>{}</m:datafield>'
TABLE_2 = '<m:subfield code="z">2</m:subfield><m:subfield code="s">{}</m:subfield>'


@pytest.mark.parametrize(
    ("new", "parts"),
    [
        ((OTHER_PLACE,), [TABLE_2.format("4342")]),
        ((), []),
        ((SCHEDULE, PLACE), [TABLE_2.format("4341"), '<m:subfield code="s">511.8</m:subfield>']),
    ],
)
def test_marcxml_keeps_its_envelope_its_links_and_its_spelling(new, parts):
    data = ENVELOPE.format(PART.format(TABLE_2.format("4341"))).encode()
    found = rewritten(data, PLACE, *new).decode()
    assert found in [ENVELOPE.format("".join(map(PART.format, order))) for order in (parts, parts[::-1])]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("frame", ["<!-- {} -->", "<![CDATA[{}]]>", "<?old {} ?>"])
def test_a_copy_that_is_not_markup_stays_and_the_record_is_changed(frame, encoding):
    def document(place):
        part, old = (PART.format(TABLE_2.format(each)) for each in (place, "4341"))
        inside = part.replace("</m:subfield>", "</m:subfield><!-- </m:datafield> --><?why?>", 1)
        live = record.format(frame.format(old) + inside)
        copies = "".join(frame.format(record.format(old)) + record.format(part) for __ in range(2))
        return f"<collection><!-- {'ö' * 300} -->{copies}{live}</collection>".encode(encoding)

    number = '<m:subfield code="8">21\\u</m:subfield><m:subfield code="a">550.604341</m:subfield>'
    record = f'<m:record><m:datafield tag="082">{number}</m:datafield>{{}}</m:record>'
    record = record.replace(">", ' xmlns:m="http://www.loc.gov/MARC21/slim">', 1)
    assert rewritten(document("4341"), PLACE, OTHER_PLACE) == document("4342")


def iso(*lines, leader="00000nam  2200000uu 4500"):
    """Written by pymarc, in MARC-8: E8 is the umlaut."""
    record = pymarc.Record(leader=leader, to_unicode=False)
    for line in lines:
        subfields = [pymarc.Subfield(part[0], part[1:]) for part in line[4:].split("$")[1:]]
        record.add_field(pymarc.Field(line[:3], pymarc.Indicators(" ", " "), subfields))
    return record.as_marc()


def test_iso_2709_keeps_its_encoding_and_of_equal_components_that_of_the_right_group_changes():
    numbers = "082 $82\\u$a550.604341$qDE-101", "083 $81\\u$a550.604341$qDE-101"
    theirs, title = "085 $81\\u$z2$s4341", "245 $aK\xe8opfe"
    before = iso(*numbers, theirs, "085 $82\\u$z1$s06$z2$s4341$9K\xe8ase", title)
    after = iso(*numbers, theirs, "085 $82\\u$z1$s06$z2$s4342$9K\xe8ase", title)
    assert b"K\xe8opfe" in before
    assert rewritten(before + b"\n" + before, PLACE, OTHER_PLACE) == after + b"\n" + after
    assert rewritten(before, PLACE) == iso(*numbers, theirs, "085 $82\\u$z1$s06$9K\xe8ase", title)


def test_marc_gets_a_missing_base_and_another_number_but_no_new_group():
    before = iso("082 $81\\x$a510.0$qDE-101$222/ger", "084 $aSK 1$2rvk", "245 $aSums")
    number = Field.of(1, Role.NUMBER, Number("510.0"), "DDC22ger")
    right = Field.of(1, Role.NUMBER, Number("510"), "DDC23ger")
    after = iso("082 $81\\x$a510$qDE-101$223/ger", "084 $aSK 1$2rvk", "085 $81\\x$b510", "245 $aSums")
    assert rewritten(before, number, right, BASE) == after
    with pytest.raises(Error, match="by hand"):
        rewritten(before, number, number, Field.of(2, Role.NUMBER, Number("510")))


@pytest.mark.parametrize("name", ["picaxml", "ppxml", "picajson", "marc", "marcxml"])
@pytest.mark.parametrize("new", [(), (SCHEDULE, OTHER_PLACE), (PLACE, OTHER_PLACE)])
def test_in_structured_formats_a_field_is_removed_or_becomes_two(name, new):
    before, after = parse(FILES[name])[0], parse(rewritten(FILES[name], PLACE, *new))[0]
    assert sorted(map(str, after.fields)) == sorted({*map(str, before.fields)} - {str(PLACE)} | {*map(str, new)})


def test_json_keeps_its_frame_and_loses_the_comma_of_a_last_field():
    text = '[\n {"record": [["003@", "", "0", "1"], ["045F", "03", "g", "4341"]], "_id": "1"}\n]\n'
    assert rewritten(text.encode(), PLACE).decode() == text.replace(', ["045F", "03", "g", "4341"]', "")


@pytest.mark.parametrize("name", ["dnb-900.dat", "dnb-plain.pp", "dnb-series-b.mrc", "dnb-sru-2026.xml", "zdb-oai.xml"])
def test_real_files_come_back_the_same_if_every_base_is_changed_and_changed_back(shared, name):
    def appending(change):
        def changed(record):
            bases = {field: field.notations[0] for field in record.fields if field.spec.role is Role.BASE}
            new = [f.replacing(bases[f], Number(change(bases[f].text))) if f in bases else f for f in record.fields]
            return corrected(record, with_fields(record, new)) if bases else None

        return changed

    rewrite(path := shared / "real" / name, there := BytesIO(), appending(lambda text: text + "777"))
    rewrite(BytesIO(there.getvalue()), back := BytesIO(), appending(lambda text: text[:-3]))
    assert there.getvalue() != path.read_bytes() == back.getvalue()


def test_a_patch():
    record = one("0100 1\n5401 510\n5403 -T2--4341")
    assert pica_patch(record, one("5401 510\n5403 -T2--4342")) == "  003@ $01\n- 045F/03 $g4341\n+ 045F/03 $g4342\n"
    assert pica_patch(record, record) == ""


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("5401 510", "needs a record number"),
        ("0100 1\n5401 510\n5401 510", "one of two equal fields"),
    ],
)
def test_what_a_patch_cannot_say_is_refused(text, cause):
    record = one(text)
    with pytest.raises(Error, match=cause):
        pica_patch(record, with_fields(record, record.fields[1:]))
