"""MARC 21 as DNB and the Library of Congress write it, and as we do."""

import io
import re
import shutil
import subprocess
from dataclasses import replace

import pymarc
import pytest
from formats.samples import FILES, MARC, PICA3, REAL_MARC, REAL_PICA, converted, iso, marc_record, one, rules, shown

from ddcrules import Group
from ddcrules.formats import dumps, from_pymarc, marc_lines, parse, read, to_pymarc
from ddcrules.formats.blocks import split
from ddcrules.formats.decoding import decode

TODAY = r"""082 04 $821\u$822\p$a741.5357$qDE-101$223/ger
    083 7# $823\p$a720.1$qDE-101$223kdnb
    083 0# $83\u$a510$qDE-101$222/ger
    083 7# $a741.5$a800$qDE-101$223sdnb
    084 ## $a741.5$qDE-101$2sdnb
    085 ## $83\u$b510
    085 ## $821\u$b741.53
    085 ## $821\u$z3C$s357
    883 ## $822\p$adnb-cgwrk$d20260430$qDE-101
    883 0# $823\p$aemakn$c0,36451"""


def test_running_link_numbers_join_and_the_order_gives_the_group():
    record = one(iso(TODAY))
    assert shown([record]) == "5400 [DDC23ger]741.5357\n5401 741.53\n5403 -T3C--357\n5410 [DDC22ger]510\n5411 510\n"
    assert [field.origin for field in record.fields] == ["082", "085", "085", "083", "085"]


def test_a_link_of_type_x_gives_the_group():
    assert shown(parse(iso("082 04 $82\\x$a510$222/ger\n085 ## $82\\x$b510"))) == "5410 [DDC22ger]510\n5411 510\n"


@pytest.mark.parametrize(
    ("gone", "origin", "message"),
    [
        (r"883 ## $822", "082", "$8 22 in 082 leads to no 883"),
        (r"085 ## $83\u", "083", "$8 3 in 083 leads to no 085"),
        (r"083 0# $83\u", "085", "$8 3 in 085 leads to no full number in 082 or 083"),
    ],
)
def test_a_link_that_leads_nowhere(gone, origin, message):
    [block] = split(io.BytesIO(iso("\n".join(line for line in TODAY.split("\n") if gone not in line))))
    [record] = decode(block, classified_only=True)
    assert [(p.rule, p.origin, p.message.en) for p in record.problems] == [("link-dangling", origin, message)]


def test_beside_components_a_full_number_of_dnb_is_a_group_even_without_any():
    record = one(iso("082 04 $a510$qDE-101$222/ger\n083 0# $81\\u$a620$qDE-101$222/ger\n085 ## $81\\u$b620"))
    assert str(record) == "5400 [DDC22ger]510\n5410 [DDC22ger]620\n5411 620"


@pytest.mark.parametrize(
    ("line", "kind"),
    [
        ("082 00 $a551.21/09797/84$222", "a"),
        ("082 00 $aC848/.5407/05$a[Fic]$220", "a"),
        ("082 04 $a025.4’31$qDE-7$223/ger", "a"),
        ("082 00 $81\\p$aj574", "a"),
        ("083 0# $z2$a4947$222", "a"),
        ("083 04 $a510$9d:3$qDE-101$222/ger", "z"),
    ],
)
@pytest.mark.parametrize("to", ["marc", "marcxml"])
def test_what_is_no_group_draws_nothing_and_is_kept(line, kind, to):
    record = one(dumps(one(iso(line, kind)), to))
    assert (record.fields, record.problems) == ([], ())
    assert marc_lines(record) == [line]


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("082 04 $81$a346.046/95\n085 ## $81.1$b346.046$a346.046$r333$s95", "5400 346.04695|5401 346.046|5402 333.95"),
        (
            """082 04 $81$a599.0994$222
            083 0# $82$a598.09$222
            085 ## $81.1$b599$z1$s09
            085 ## $81.2$b599.09$z1$a093$c099$z2$s94
            085 ## $82.1$b598$z1$s09""",
            "5400 [DDC22]599.0994|5401 599|5403 -T1--09|5403 -T2--94|5410 [DDC22]598.09|5411 598|5413 -T1--09",
        ),
        ("082 04 $a004.0151\n085 ## $b004.015$z1$a015$r5$s10$u004.0151", "5400 004.0151|5401 004.015|5402 510"),
        ("082 04 $a943.004\n085 ## $b943$a930$c990$t004$u943.004", "5400 943.004|5401 943|5404 004"),
    ],
)
def test_085_of_the_library_of_congress(lines, expected):
    record = one(iso(lines))
    assert shown([record]) == expected.replace("|", "\n") + "\n"
    assert all(group.foreign for group in record.groups)


def test_pica_becomes_the_fields_of_the_concordance():
    expected = [line.strip() for line in MARC[0].split("\n") if line.strip().startswith("08")]
    assert marc_lines(parse(PICA3)[0]) == expected


def test_the_second_group_goes_to_083_even_without_a_first():
    assert marc_lines(one("5410 [DDC22ger]510")) == [r"083 0# $82\x$a510$qDE-101$222/ger"]


def test_the_spelling_of_a_scheme_survives_lower_case():
    record = one("5450 [RVK]AB 100")
    assert marc_lines(record) == ["084 ## $aAB 100$9b:RVK$2rvk"]
    assert str(one(dumps(record, "marc"))) == "5450 [RVK]AB 100"


def test_what_marc_cannot_hold_is_reported():
    _, losses = converted(one("5400 [DDC22ger]333.7517$Em\n5401 333.75\n5404 17"), "marc")
    assert [loss.partition(":")[0] for loss in losses] == ["5400 $Em", "5404 17"]


def test_what_pica_does_not_get_is_reported():
    losses = "\n".join(converted(one(iso(TODAY)), "plain")[1])
    assert all(part in losses for part in ("883", "23kdnb", "23sdnb", "$2sdnb"))


def test_pymarc_records_in_and_out():
    record = from_pymarc(marc_record(MARC[0]))
    assert shown([record]) == PICA3.split("\n\n")[0] + "\n"
    assert to_pymarc(record).as_marc() == iso(MARC[0])


def test_a_changed_group_takes_a_free_link_and_leaves_the_other_fields():
    record = replace(one(iso(TODAY)), groups=(Group.of("510", "510"),))
    assert marc_lines(record) == [
        r"082 04 $824\x$a510$qDE-101$222/ger",
        r"083 7# $823\p$a720.1$qDE-101$223kdnb",
        "083 7# $a741.5$a800$qDE-101$223sdnb",
        "084 ## $a741.5$qDE-101$2sdnb",
        r"085 ## $824\x$b510",
    ]
    assert len(to_pymarc(record).get_fields("883")) == 2


def test_a_directory_need_not_be_in_the_order_of_the_fields():
    data = iso("001 1\n084 ## $aA$2x\n245 00 $aTitle")
    assert shown(parse(data[:36] + data[48:60] + data[36:48] + data[60:])) == "0100 1\n5450 [x]A\n"


def test_any_wrong_digit_in_leader_or_directory_is_noticed_in_an_unclassified_record():
    data = iso(MARC[1])
    numbers = [*range(5), *range(12, 17), *(at for at in range(24, data.index(b"\x1e")) if at % 12 > 2)]
    for at in numbers:
        for digit in set(b"0159") - {data[at]}:
            [block] = split(io.BytesIO(iso(MARC[1]) + data[:at] + bytes([digit]) + data[at + 1 :]))
            assert [rules(record) for record in decode(block, classified_only=True)] == [["record-repaired"]]


def pymarc_records(data, is_xml):
    return pymarc.parse_xml_to_array(io.BytesIO(data), strict=True) if is_xml else list(pymarc.MARCReader(data))


@pytest.mark.parametrize("name", REAL_MARC)
def test_the_fast_path_agrees_with_pymarc(shared, name):
    path = shared / "real" / name
    theirs = pymarc_records(path.read_bytes(), name.endswith("xml"))
    assert [to_pymarc(r).as_dict()["fields"] for r in read(path)] == [r.as_dict()["fields"] for r in theirs]
    expected = [record for position, each in enumerate(theirs, 1) if (record := from_pymarc(each, position)).fields]
    assert expected
    assert [record for block in split(path) for record in decode(block, classified_only=True)] == expected


@pytest.mark.parametrize("name", REAL_MARC)
def test_our_fields_have_the_shape_of_dnbs(shared, name):
    def shape(record):
        lines = [re.sub(r"\$8[0-9]+\\p", "", line) for line in marc_lines(record)]
        return sorted(re.sub(r"\$8[0-9]+\\[xu]", "$8", line) for line in lines if re.search(r"\\[xu]", line))

    records = [record for record in read(shared / "real" / name) if record.groups]
    assert records
    for record in records:
        assert shape(one(dumps(record, "plain"))) == shape(record)


@pytest.fixture(params=[None, *REAL_PICA])
def from_pica(request):
    if request.param is None:
        return parse(FILES["plain"])
    return [record for record in read(request.getfixturevalue("shared") / "real" / request.param) if record.fields]


@pytest.mark.parametrize("to", ["marc", "marcxml"])
def test_pymarc_and_yaz_accept_our_marc(from_pica, to, tmp_path):
    data = dumps(from_pica, to).encode()
    assert [record["001"].data for record in pymarc_records(data, to == "marcxml") if "001" in record] == [
        record.id for record in from_pica if record.id
    ]
    if not shutil.which("yaz-marcdump"):
        pytest.skip("yaz-marcdump is not installed")
    (path := tmp_path / "records").write_bytes(data)
    done = subprocess.run(["yaz-marcdump", "-i", to, "-o", "marc", path], capture_output=True, check=True)
    assert (done.stdout, done.stderr) == (dumps(from_pica, "marc").encode(), b"")
