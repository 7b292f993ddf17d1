"""Changing single fields leaves every other byte as it was."""

import gzip
from io import BytesIO

import pytest
from formats.samples import FILES, REAL_PICA, one

from ddcrules import Error, Field, Number, TableNumber
from ddcrules.fields import Role
from ddcrules.formats.blocks import split
from ddcrules.formats.rewrite import pica_patch, rewrite

CHANGEABLE = ["pica3", "plain", "winibw", "winibw-pica3", "normalized", "binary", "import"]
PLACE = Field.of(1, Role.TABLE, TableNumber("T2", "4341"))
OTHER_PLACE = Field.of(1, Role.TABLE, TableNumber("T2", "4342"))
BASE = Field.of(1, Role.BASE, Number("510"))


def rewritten(data, old=None, *new):
    rewrite(split(BytesIO(data)), stream := BytesIO(), lambda record: [(old, new)] if old in record.fields else [])
    return stream.getvalue()


@pytest.mark.parametrize("name", CHANGEABLE)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_only_the_field_changes(name, encoding, newline):
    text = ("\n" + FILES[name].decode() + "\n\n").replace("\n", newline)
    expected = text.replace("g4341", "g4342").replace("--4341", "--4342")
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


def test_of_two_equal_fields_the_one_that_is_meant_changes():
    blocks = split(BytesIO(b"5401 510\n5402 1\n5401 510\n"))
    rewrite(blocks, stream := BytesIO(), lambda record: [(record.fields[2], ())])
    assert stream.getvalue() == b"5401 510\n5402 1\n"


def test_gzip_is_packed_again():
    assert gzip.decompress(rewritten(gzip.compress(FILES["plain"]))) == FILES["plain"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (FILES["marc"], "only PICA in DNB's dialect"),
        (b"003@ $01\n045H $a510$c510", "only PICA in DNB's dialect"),
        (FILES["ppxml"], "byte for byte"),
        (gzip.compress(FILES["plain"])[:-4], "trunc"),
    ],
    ids=["marc", "k10plus", "xml", "truncated"],
)
def test_what_cannot_be_copied_exactly_is_refused(data, cause):
    with pytest.raises(Error, match=cause):
        rewritten(data)


@pytest.mark.parametrize("name", REAL_PICA[1:])
def test_real_files_stay_the_same_if_each_field_replaces_itself(shared, name):
    def changes(record):
        return [(field, (field,)) for field in record.fields]

    rewrite(split(path := shared / "real" / name, dialect="dnb"), stream := BytesIO(), changes)
    assert stream.getvalue() == path.read_bytes()


def test_a_patch():
    record = one("0100 1\n5401 510\n5403 -T2--4341")
    assert pica_patch(record, [(PLACE, (OTHER_PLACE,))]) == "  003@ $01\n- 045F/03 $g4341\n+ 045F/03 $g4342\n"
    assert pica_patch(record, [(PLACE, (PLACE,))]) == ""


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("5401 510", "needs a record number"),
        ("0100 1\n5401 510\n5401 510", "one of two equal fields"),
        ("0100 1\n5401 520", "no field 5401 510"),
    ],
)
def test_what_a_patch_cannot_say_is_refused(text, cause):
    with pytest.raises(Error, match=cause):
        pica_patch(one(text), [(BASE, ())])
