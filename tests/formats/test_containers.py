"""Folders, archives and packed streams are read as streams, and what in them is not read is named."""

import bz2
import gzip
import io
import lzma
import random
import tarfile
import tracemalloc
import zipfile
from contextlib import suppress

import pytest
from formats.samples import FILES, PICA3, rules, shown

from ddcrules import Error
from ddcrules.formats import parse, read
from ddcrules.formats.blocks import split
from ddcrules.formats.syntax import MAX_RECORD

TWO = {"a.mrc": FILES["marc"], "more/b.pp.gz": gzip.compress(FILES["plain"])}
PACKERS = {"gzip": gzip.compress, "bz2": bz2.compress, "xz": lambda data: lzma.compress(data, preset=0)}


def zipped(files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", method) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return stream.getvalue()


def tarred(files, mode="w"):
    with tarfile.open(fileobj=(stream := io.BytesIO()), mode=mode) as archive:
        for name, data in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return stream.getvalue()


ARCHIVES = {
    "zip": zipped,
    "zip-stored": lambda files: zipped(files, zipfile.ZIP_STORED),
    "zip-bzip2": lambda files: zipped(files, zipfile.ZIP_BZIP2),
    "zip-lzma": lambda files: zipped(files, zipfile.ZIP_LZMA),
    "tar": tarred,
    "tar.bz2": lambda files: tarred(files, "w:bz2"),
    "zip.gz": lambda files: gzip.compress(zipped(files)),
}


@pytest.mark.parametrize("kind", PACKERS)
def test_packed_streams_may_follow_each_other(kind):
    data = FILES["normalized"]
    assert shown(parse(PACKERS[kind](data[:99]) + PACKERS[kind](data[99:]))) == PICA3


@pytest.mark.parametrize("kind", ARCHIVES)
def test_each_file_of_an_archive_is_an_input_of_its_own(kind, tmp_path):
    (path := tmp_path / "dump").write_bytes(ARCHIVES[kind](TWO | {"__MACOSX/._a.mrc": b"\0\5\26\7"}))
    found = [(block.input.name, block.input.format, block.input.within) for block in split(path)]
    assert found == [(f"{path}/a.mrc", "marc", str(path)), (f"{path}/more/b.pp.gz", "plain", str(path))]
    assert shown(read(path)) == f"{PICA3}\n{PICA3}"
    assert list(tmp_path.iterdir()) == [path]


def test_a_folder_is_read_in_the_order_of_its_names(tmp_path):
    (tmp_path / "b").mkdir()
    for name, number in [("c.txt", 4), ("b/2.txt", 3), ("b/1.txt", 2), ("a.txt", 1)]:
        (tmp_path / name).write_text(f"0100 {number}\n5401 510")
    (tmp_path / "d.zip").write_bytes(zipped({"e.tar": tarred({"f": b"0100 5\n5401 510"})}))
    assert [record.id for record in read(tmp_path)] == list("12345")


def test_a_link_to_a_folder_is_named_and_not_followed(tmp_path):
    (tmp_path / "a.txt").write_text("0100 1\n5401 510")
    (tmp_path / "loop").symlink_to(tmp_path)
    sound, link = read(tmp_path)
    assert (sound.id, link.problems[0].message.en) == ("1", f"{tmp_path}/loop: this is a link or a device, not a file")


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_a_file_that_is_not_read_is_named_and_costs_no_other(pack, cli, tmp_path):
    (path := tmp_path / "dump").write_bytes(pack({"a.pdf": b"%PDF-1.7", "b.mrc": FILES["marc"]}))
    result = cli("find", "004.6", str(path), "--format", "ppn")
    assert (result.exit_code, result.stdout) == (1, "33X\n")
    assert f"not read: {path}/a.pdf: this is a PDF" in result.stderr


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (zipped({}), "holds no file with records"),
        (tarred({"a": b"%PDF"}), "holds no file with records"),
        (zipped({"[Content_Types].xml": b"<Types/>"}), "spreadsheet or a document"),
        (zipped(TWO)[:-30], "truncated or damaged"),
    ],
    ids=["empty", "foreign", "xlsx", "truncated"],
)
def test_an_archive_without_records_is_refused(data, cause):
    with pytest.raises(Error, match=cause):
        parse(data)


@pytest.mark.parametrize("cut", [1536, 1600, 2100])
def test_a_truncated_tar_archive_is_noticed(cut):
    assert 512 < len(FILES["marc"]) <= 1024  # so the second header begins at 1536
    records = parse(tarred(TWO)[:cut])
    assert shown(records[:3]) == PICA3
    assert rules(records[-1]) == ["record-unreadable"]


@pytest.mark.parametrize("kind", ["bz2", "xz"])
def test_a_truncated_stream_is_noticed(kind):
    *_, last = parse(PACKERS[kind](FILES["normalized"])[:-2])
    assert f"the {kind} stream is truncated" in last.problems[0].message.en


def test_nesting_is_limited():
    data = FILES["plain"]
    for _ in range(5):
        data = gzip.compress(data)
    assert shown(parse(data)) == PICA3
    with pytest.raises(Error, match="packed more than 5 times"):
        parse(gzip.compress(data))


@pytest.mark.parametrize(
    "pack", [PACKERS["xz"], lambda data: zipped({"a": data}, zipfile.ZIP_BZIP2)], ids=["xz", "zip"]
)
def test_the_limits_apply_to_what_is_unpacked(pack):
    data = pack(b"003@ \x1f0" + b"1" * 6 * MAX_RECORD)
    tracemalloc.start()
    try:
        with pytest.raises(Error, match="larger than 8 MB"):
            next(split(io.BytesIO(data)))
        assert tracemalloc.get_traced_memory()[1] < 4 * MAX_RECORD
    finally:
        tracemalloc.stop()


def test_a_tar_header_of_any_size_is_not_held_in_memory():
    with pytest.raises(Error, match="damaged"):
        parse(tarred({"n" * 3_000_000: FILES["plain"]}))


def test_an_output_cannot_replace_a_file_in_an_input_folder(cli, tmp_path):
    (path := tmp_path / "a.pp").write_bytes(FILES["plain"])
    assert cli("convert", str(tmp_path), "--to", "marc", "--output", str(path)).exit_code == 2
    assert path.read_bytes() == FILES["plain"]
    assert cli("convert", str(tmp_path), "--to", "marc", "--output", str(tmp_path / "b.mrc")).exit_code == 0
    assert shown(read(tmp_path / "b.mrc")) == PICA3


@pytest.mark.parametrize("kind", ARCHIVES)
def test_a_changed_byte_never_gives_a_raw_error(kind):
    data, chance = ARCHIVES[kind](TWO), random.Random(kind)
    for _ in range(60):
        at = chance.randrange(min(len(data), 2600))
        with suppress(Error):
            assert parse(data[:at] + bytes([chance.randrange(256)]) + data[at + 1 :])


def test_a_line_end_after_a_packed_stream_is_no_damage():
    assert shown(parse(gzip.compress(PICA3.encode()) + b"\r\n")) == PICA3


def test_a_tar_archive_without_the_mark_ustar():
    entry = tarfile.TarInfo("a")
    entry.size = len(PICA3.encode())
    header = entry.tobuf(tarfile.USTAR_FORMAT)[:257].ljust(512, b"\0")
    header = header[:148] + b"%06o\0 " % sum(header[:148] + b" " * 8 + header[156:]) + header[156:]
    assert shown(parse((header + PICA3.encode()).ljust(10240, b"\0"))) == PICA3
