"""The peers of speed.py: `peers.py NAME FILE`. They only extract the classification fields, and print how many."""

import sys

TAGS = ("082", "083", "084", "085")


def polars_marc21(path):
    from polars_marc21 import read_marc21

    return read_marc21(path, "001, 08[2-5]{ [abs] }").height


def pymarc_iso(path):
    from pymarc import MARCReader

    with open(path, "rb") as stream:
        return sum(len(record.get_fields(*TAGS)) for record in MARCReader(stream, force_utf8=True) if record)


def pymarc_xml(path):
    from pymarc import map_xml

    count = 0

    def extract(record):
        nonlocal count
        count += len(record.get_fields(*TAGS))

    map_xml(extract, path)
    return count


if __name__ == "__main__":
    print(globals()[sys.argv[1]](sys.argv[2]))
