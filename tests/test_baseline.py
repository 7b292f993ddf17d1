"""`check --baseline`: only what is new."""

import gzip
import json

import pytest

from ddcrules import batch, dumps, parse

ZERO = "0100 1\n4000 Lives\n5400 [DDC22ger]920.043\n5401 920.0\n5403 -T2--43\n"
PLACE = "0100 2\n5400 [DDC22ger]711.55094971\n5401 711.55\n5403 -T2--7971\n"
NAMELESS = "4000 Sums\n5400 [DDC22ger]510\n"
STRAY = "0100 4\n5400 [DDC22ger]510\n5401 510\nsee me\n"
OLD = [ZERO, PLACE, NAMELESS, STRAY]


@pytest.fixture
def known(cli, tmp_path):
    result = cli("check", "-", "--write-baseline", path := tmp_path / "known", "--lang", "de", stdin="\n".join(OLD))
    assert result.stdout.count("<stdin>") == 4
    return path


def shown(cli, known, text, *options):
    result = cli("check", "-", "--baseline", known, "--format", "jsonl", *options, stdin=text)
    return [(row["record"], row["rule"]) for row in map(json.loads, result.stdout.splitlines())]


def test_it_survives_another_order_and_language_and_what_it_hides_fails_no_run(cli, known):
    result = cli("check", "-", "--baseline", known, "--strict", stdin="\n".join(["0100 0\n", *reversed(OLD)]))
    assert (result.stdout, result.exit_code) == ("", 0)
    assert "findings hidden by the baseline: 4" in result.stderr


def test_it_survives_another_format_and_a_new_title(cli, known):
    assert shown(cli, known, dumps(parse(f"{PLACE}\n{ZERO}"), "marcxml")) == []
    assert shown(cli, known, ZERO.replace("Lives", "Lives of poets")) == []


@pytest.mark.parametrize(
    ("text", "new"),
    [
        (ZERO.replace("0100 1", "0100 9"), ("9", "final-zero")),
        (PLACE.replace("7971", "4972"), ("2", "component-mismatch")),
        (PLACE.replace("94971", "94972"), ("2", "component-mismatch")),
        (ZERO + "5410 [DDC22ger]510\n", ("1", "base-missing")),
        (NAMELESS.replace("Sums", "More sums"), ("#1", "base-missing")),
    ],
)
def test_a_new_fault_is_shown_even_if_it_is_like_a_known_one(cli, known, text, new):
    assert shown(cli, known, text) == [new]


def test_an_unreadable_record_is_never_hidden(cli, tmp_path):
    text = "003@ \x1f01\x1e045F \x1fa510\x1e\n003@ \x1f02\x1e045F no field\x1e\n"
    cli("check", "-", "--write-baseline", tmp_path / "known", stdin=text)
    assert shown(cli, tmp_path / "known", text) == [("2", "record-unreadable")]


def test_renewing_keeps_what_was_hidden_and_drops_what_was_mended(cli, known, monkeypatch):
    monkeypatch.setattr(batch, "ALONE", 0)
    new = ZERO.replace("0100 1", "0100 9")
    assert shown(cli, known, f"{ZERO}\n{new}", "--write-baseline", known, "-j", 2) == [("9", "final-zero")]
    assert shown(cli, known, f"{ZERO}\n{new}\n{PLACE}") == [("2", "component-mismatch")]


def test_an_incomplete_run_or_a_slip_of_the_hand_replaces_no_baseline(cli, known, tmp_path):
    before = known.read_bytes()
    assert cli("check", "-", tmp_path / "gone", "--write-baseline", known, stdin=ZERO).exit_code == 2
    assert cli("check", "-", "--write-baseline", known, stdin="0100 1\n").exit_code == 2
    assert cli("check", "-", "--baseline", known, "-o", known, stdin=ZERO).exit_code == 2
    assert cli("check", "-", "--write-baseline", known, "-o", known, stdin=ZERO).exit_code == 2
    assert known.read_bytes() == before


def test_a_file_that_became_empty_or_was_cut_short_does_not_shrink_it(cli, tmp_path):
    (folder := tmp_path / "dump").mkdir()
    (folder / "a").write_text(ZERO)
    packed = gzip.compress("\n".join(PLACE.replace("0100 2", f"0100 {n}") for n in range(2, 400)).encode())
    (folder / "b").write_bytes(packed)
    cli("check", folder, "--write-baseline", path := tmp_path / "known")
    before = path.read_bytes()
    for rest in (b"", packed[: len(packed) // 2]):
        (folder / "b").write_bytes(rest)
        result = cli("check", folder, "--baseline", path, "--write-baseline", path)
        assert (result.exit_code, path.read_bytes()) == (2, before) and "not written" in result.stderr


def test_version_1_keeps_its_keys(cli, tmp_path):
    from hashlib import sha256

    group = '[["base", [["a", "920.0"]]], ["number", [["a", "920.043"], ["e", "DDC22ger"]]], ["table", [["g", "43"]]]]'
    key = sha256(f'["1", "final-zero", ["base", [["a", "920.0"]]], {group}]'.encode()).hexdigest()[:16]
    text = f'{{"format": "ddcrules-baseline", "version": 1}}\r\n{{"key": "{key}"}}\r\n'
    for data in (text.encode("utf-16"), gzip.compress(text.encode())):
        (tmp_path / "known").write_bytes(data)
        assert shown(cli, tmp_path / "known", ZERO) == []


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "not a baseline"),
        ('{"file": "a", "record": "1"}\n', "not a baseline"),
        ('{"format": "ddcrules-baseline", "version": 3}\n', "version 3 is not known"),
        ('{"format": "ddcrules-baseline", "version": 1}\n{"record": "1", "ru', "line 2 of the baseline"),
    ],
)
def test_a_bad_baseline_is_named(cli, tmp_path, content, cause):
    (tmp_path / "known").write_text(content)
    result = cli("check", "-", "--baseline", tmp_path / "known", stdin=ZERO)
    assert result.exit_code == 2 and cause in result.stderr
