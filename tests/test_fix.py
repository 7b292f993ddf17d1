import pytest

from ddcrules import check, fix, parse
from ddcrules.corpus import cases

FAULTY = (
    "0100 1\r\n4000 Zwölf Köpfe\r\n5400 [DDC22ger]920.0432224\r\n5401 920.0\r\n5403 –T2—432224\r\n\r\n"
    "0100 2\r\n5400 [DDC22ger]720.944\r\n5401 720\r\n5403 -T1--09\r\n5403 -T2--45\r\n"
)


def fields(text):
    return [str(field) for field in fix(parse(text)[0]).fields]


def test_only_the_certain_fields_change_and_a_second_run_changes_nothing(cli, tmp_path):
    source, once, twice = (tmp_path / name for name in ("in", "once", "twice"))
    source.write_bytes(FAULTY.encode("cp1252"))
    first, second = cli("fix", source, "-o", once), cli("fix", once, "-o", twice)
    expected = FAULTY.replace("5401 920.0", "5401 920").replace("–T2—", "-T2--").encode("cp1252")
    assert once.read_bytes() == twice.read_bytes() == expected
    assert source.read_bytes() == FAULTY.encode("cp1252")
    assert "fields corrected: 2, in records: 1" in first.stderr
    assert "fields corrected: 0" in second.stderr


def test_the_input_is_never_the_output(cli, tmp_path):
    (source := tmp_path / "in").write_bytes(FAULTY.encode())
    assert cli("fix", source, "-o", source).exit_code == 2
    assert source.read_bytes() == FAULTY.encode()


def test_a_patch_needs_a_record_number_and_the_others_still_get_theirs(cli):
    group = "045F $eDDC22ger$a550.604341\n045F/01 $a550\n045F/03 $f060\n045F/03 $g4341\n"
    result = cli("fix", "-", "--format", "patch", stdin=f"{group}\n003@ $07\n{group}")
    assert result.stdout == "  003@ $07\n- 045F/03 $f060\n+ 045F/03 $f06\n\n"
    assert result.exit_code == 1
    assert "#1: a patch needs a record number" in result.stderr


def test_several_faults_in_one_field_are_all_mended():
    text = "5400 [DDC22ger]550.604341\n5401 550\n5403 t1—060-T2--4341"
    assert fields(text)[2:] == ["5403 -T1--06-T2--4341"]


def test_a_part_that_is_stored_already_is_not_doubled():
    text = "5400 [DDC22ger]331.11423015118\n5401 331.11423\n5402 511.8\n5403 -T1--015118"
    assert fields(text)[2:] == ["5402 511.8", "5403 -T1--015"]


@pytest.mark.parametrize(
    "rest",
    [
        "636.701\n5401 636.70\n5403 -T2--43",  # a lost digit, or a stray zero?
        "636.700943\n5401 636.7\n5403 -T2--440",
        "720.9034\n5401 720\n5403 -T1--0901-0905",  # one period was meant, not T1--09
        "720.94305\n5401 720\n5403 -T1--094305",  # the zero may hide a further addition
        "636.7\n5401 636.7 1",  # two notations, or one?
    ],
)
def test_what_needs_judgement_stays(rest):
    (record,) = parse(f"5400 [DDC22ger]{rest}")
    assert check(record, level="info")
    assert fix(record) == record


@pytest.mark.parametrize("case", [case for case in cases().values() if case.findings], ids=lambda case: case.id)
def test_fixing_twice_is_fixing_once(case):
    once = fix(case.records[0], scheme=case.webdewey)
    assert fix(once, scheme=case.webdewey) == once


def test_one_record_is_counted_as_a_number(cli):
    assert cli("fix", "-", stdin="5400 920.043\n5401 920.0\n5403 -T2--43\n").stderr.endswith("1, in records: 1\n")


def test_a_patch_leaves_out_how_a_line_was_typed(cli):
    result = cli("fix", "-", "--format", "patch", stdin="0100 1\n5400 636.700943\n5401 636.7\n5403 –T2–43\n")
    assert (result.stdout, result.stderr.splitlines()[-1]) == ("", "fields corrected: 0, in records: 0")


@pytest.mark.parametrize("form", ["file", "patch"])
def test_k10plus_is_refused_and_not_passed_as_clean(cli, form):
    result = cli("fix", "-", "--format", form, stdin="003@ $01\n045H $a920.043$c920.0$g43\n")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "--to-dialect dnb" in result.stderr


def test_a_space_of_no_width_is_removed():
    assert fields("5400 510\n5401 \u200b510") == ["5400 510", "5401 510"]


def test_each_change_is_listed(cli):
    text = f"{FAULTY}\r\n0100 3\r\n5400 [DDC22ger]331.11423015118\r\n5401 331.11423\r\n5403 -T1--015118\r\n"
    listed = [line.partition("  ")[2] for line in cli("fix", "-", stdin=text).stderr.splitlines()[1:-1]]
    assert listed == [
        "1: 5401 920.0 -> 5401 920",
        "1: 5403 –T2—432224 -> 5403 -T2--432224",
        "3: 5403 -T1--015118 -> 5402 511.8 | 5403 -T1--015",
    ]


def test_marc_is_corrected_with_its_title_and_its_links_but_gets_no_patch(cli):
    def field(tag, *subfields):
        inner = "".join(f'<subfield code="{each[0]}">{each[1:]}</subfield>' for each in subfields)
        return f'<datafield tag="{tag}" ind1="0" ind2=" ">{inner}</datafield>'

    number, place = field("082", "821\\u", "a920.043", "qDE-101", "222/ger"), field("085", "821\\u", "z2", "s43")
    text = f"<record>{number}{field('085', '821' + chr(92) + 'u', 'b920.0')}{place}{field('245', 'aKöpfe')}</record>"
    assert cli("fix", "-", stdin=text).stdout == text.replace(">920.0<", ">920<")
    assert "cannot change MARC" in cli("fix", "-", "--format", "patch", stdin=text).stderr
