"""`ddcrules convert`, and the files and pipes that all commands read and write."""

import gzip
import json
import os
import subprocess
import sys

import pytest
from formats.samples import FILES, PICA3, PLAIN

from ddcrules.formats.files import open_output


@pytest.fixture
def titles(tmp_path):
    (path := tmp_path / "titles.pp").write_bytes(FILES["plain"])
    return path


def test_files_and_standard_input(cli, titles):
    result = cli("convert", titles, "-", "--to", "pica3", stdin=gzip.compress(PLAIN.encode("utf-16")))
    assert (result.exit_code, result.stdout) == (0, f"{PICA3}\n{PICA3}")
    assert result.stderr.splitlines() == [
        f"{titles}: read as plain, DNB dialect",
        "<stdin>: read as plain, utf-16-le, DNB dialect",
        "not carried to pica3: titles and other fields (6 in 4 of 6 records)",
    ]


def test_the_dialect_is_said_and_can_be_set(cli):
    result = cli("convert", "-", "--to", "pica3", "--to-dialect", "dnb", "--lang", "de", stdin="045H $a510$c510\n")
    assert (result.stdout, result.stderr) == ("5400 510\n5401 510\n", "<stdin>: gelesen als plain, Dialekt K10plus\n")
    result = cli("convert", "-", "--to", "pica3", "--dialect", "dnb", stdin="045H $a510$c510\n")
    assert (result.stdout, result.stderr) == ("5420 510$c510\n", "<stdin>: read as plain, DNB dialect\n")


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [("missing", None, "no such file"), ("empty", b"", "is empty"), ("x.mrc", b"\x7fELF\2\1\0\0", "a binary file")],
)
def test_a_file_that_cannot_be_read_gets_one_line(cli, tmp_path, name, data, cause):
    if data is not None:
        (tmp_path / name).write_bytes(data)
    result = cli("convert", tmp_path / name, "--to", "marcxml")
    assert (result.exit_code, result.stdout) == (2, "")
    [line] = result.stderr.splitlines()
    assert line.startswith(f"ddcrules: {tmp_path / name}: ") and cause in line


def test_a_damaged_record_gives_status_1_and_cannot_steer_the_terminal(cli):
    result = cli("convert", "-", "--to", "pica3", stdin=PLAIN.replace("021A $aNone", "045F\x1b[2J"))
    assert (result.exit_code, result.stdout) == (1, PICA3.replace("0100 222\n0500 Aa\n\n", ""))
    assert "222  record-unreadable: record 2 (line 16) cannot be read: “045F\\x1b[2J” is not a field" in result.stderr


def test_a_refused_record_gives_status_1(cli):
    result = cli("convert", "-", "--to", "marc", stdin="5450 [x]" + "1" * 10_000)
    assert (result.exit_code, result.stdout) == (1, "")


@pytest.mark.parametrize(("option", "listed"), [((), 10), (("--all-losses",), 12)])
def test_losses_are_listed_and_then_counted(cli, option, listed):
    result = cli("convert", "-", "--to", "marc", *option, stdin="5401 510\n5404 17\n\n" * 12)
    assert (result.exit_code, result.stderr.count("lost 5404 17")) == (0, listed)
    assert ("2 more lost" in result.stderr) == (listed == 10)


def test_index_documents_for_classified_records(cli, titles):
    documents = map(json.loads, cli("convert", titles, "--to", "index").stdout.splitlines())
    assert [(each["id"], each["ddo"]) for each in documents] == [("111", ["550.604341"]), ("33X", ["004.6"])]


def test_output_replaces_a_file_and_packs_by_its_name(cli, titles):
    (output := titles.with_name("out.gz")).write_text("old")
    assert cli("convert", titles, "--to", "plain", "-o", output).exit_code == 0
    assert gzip.decompress(output.read_bytes()) == FILES["plain"]
    assert sorted(os.listdir(titles.parent)) == ["out.gz", "titles.pp"]


@pytest.mark.parametrize("link", [None, os.link, os.symlink])
def test_output_never_replaces_an_input(cli, titles, link):
    output = titles.with_name("link") if link else titles
    if link:
        link(titles, output)
    result = cli("convert", titles, "--to", "marc", "-o", output)
    assert (result.exit_code, titles.read_bytes()) == (2, FILES["plain"])
    assert "would replace an input" in result.stderr


def test_output_never_replaces_the_file_on_standard_input(titles):
    with titles.open("rb") as stream:
        command = [sys.executable, "-m", "ddcrules", "convert", "-", "--to", "marc", "-o", titles]
        done = subprocess.run(command, stdin=stream, capture_output=True)
    assert (done.returncode, titles.read_bytes()) == (2, FILES["plain"])


def test_a_failed_run_leaves_the_old_output(cli, titles):
    (output := titles.with_name("out")).write_text("old")
    assert cli("convert", titles, titles.with_name("missing"), "--to", "plain", "-o", output).exit_code == 2
    assert (output.read_text(), sorted(os.listdir(titles.parent))) == ("old", ["out", "titles.pp"])


def test_an_interrupted_run_leaves_nothing(tmp_path):
    with pytest.raises(KeyboardInterrupt), open_output(tmp_path / "out") as stream:
        stream.write(b"half")
        raise KeyboardInterrupt
    assert os.listdir(tmp_path) == []


def test_a_missing_output_folder_is_named(cli, titles):
    result = cli("convert", titles, "--to", "plain", "-o", output := titles.with_name("missing") / "out")
    assert (result.exit_code, result.stderr) == (2, f"ddcrules: {output}: no such file or folder\n")


def test_a_closed_pipe_ends_quietly(titles):
    titles.write_bytes(FILES["normalized"] * 2000)
    command = [sys.executable, "-m", "ddcrules", "convert", titles, "--to", "plain"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (f"{titles}: read as normalized, DNB dialect\n", 0)


def test_output_is_never_appended_to_the_input(tmp_path):
    (path := tmp_path / "titles").write_bytes(FILES["plain"])
    command = [sys.executable, "-m", "ddcrules", "convert", path, "--to", "plain"]
    with path.open("ab") as stream:
        done = subprocess.run(command, stdout=stream, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr) == (2, "ddcrules: <stdout>: the output would replace an input\n")
    assert path.read_bytes() == FILES["plain"]


def test_an_undefined_tag_of_a_group_is_reported(cli):
    result = cli("convert", "-", "--to", "plain", stdin="5400 510\n5405 T2--43\n5460 [thema]PB\n")
    assert "there is no field 5405" in result.stderr and "5460" not in result.stderr
