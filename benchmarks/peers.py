"""The peers of speed.py: `peers.py NAME FORMAT FILE`. They only extract the classification fields, and count them."""

import sys

TAGS = ("082", "083", "084", "085")


def polars_marc21(form, path):
    from polars_marc21 import read_marc21

    return read_marc21(path, "001, 08[2-5]{ [abs] }").height


def pymarc(form, path):
    from pymarc import JSONReader, MARCMakerReader, MARCReader, map_xml

    counts = []

    def extract(record):
        counts.append(len(record.get_fields(*TAGS)))

    with open(path, "rb") as stream:
        records = []
        if form == "marcxml":
            map_xml(extract, stream)
        elif form == "marc":
            records = MARCReader(stream, force_utf8=True)
        elif form == "mrk":
            records = MARCMakerReader(path, encoding="utf-8")
        else:
            records = (record for line in stream for record in JSONReader(line.decode()))
        for record in records:
            extract(record)
    return sum(counts)


if __name__ == "__main__":
    name, *arguments = sys.argv[1:]
    print({"pymarc": pymarc, "polars-marc21": polars_marc21}[name](*arguments))
