"""Damage to a file's bytes, cells, lines and packaging. All chance comes from the `Random` passed in."""

import io
import re
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

NUMBERS = """0 -0 -1 1 23 24 25 60 92 96 97 100 101 1.234 1,234 1.234,5 .5
    1e99 1e-99 1e999999999 1e-999999999 1e99999999999999999999 1_0 0x10"""
EXTREMES = "nan -nan sNaN inf -inf 2147483648 9223372036854775808 999999999999 0.00000000001 ² ½ ٣ ① ０ İ ß"
TIMES = """0000-00-00 0001-01-01 1969-12-31 1970-01-01 2099-12-31 9999-12-31 9999-12-27 2025-02-29 31/12/9999 01/01/0001
    00/0000 12/9999 99991231 00010101 24:00 25:61 2025-03-30T02:30 2025-10-26T02:30 0001-01-01T00:00:00+23:59
    9999-12-31T23:59:59-23:59 1893-10-31T23:00:00Z +99:99 02:30:00 2025-W01-1"""
SYNTAX = """" "" ' =1+1 %s %(x)s {0} {} [] [[]] [{}] {a=1} [1,"a"] true "a" "1e-999999999" "nan" "\\u0000"
    < & &#0; ]]> ; , sep=| ( \\"""
WORDS = [
    *(word.encode() for group in (NUMBERS, EXTREMES, TIMES, SYNTAX) for word in group.split()),
    *(b"", b" ", b"\t", b"\r", b"\n", b"\0", b"\xff", b"\xef\xbb\xbf", b"\xed\xa0\x80", "\u2028".encode()),
    *(piece * 5000 for piece in (b"9", b"a", b" ", b"[", b'"', b"1.", b"1 ", b";", b"<a>")),
]
CELL = re.compile(rb'[^,;\t\r\n"<>=]+')
VALUE = re.compile(rb"(?<== )[^\n]+")
TOKEN = re.compile(rb"\d+|[A-Za-z_]+")


def mutate(data, random):
    for _ in range(random.choice([1, 1, 1, 2, 2, 4])):
        if data.startswith(b"PK"):
            data = random.choice([_in_a_member] * 3 + [_bytes])(data, random)
        else:
            data = random.choice([_cell] * 6 + [_every_such_cell, _lines, _lines, _bytes, _encoding])(data, random)
    return data


def zipped(members):
    file = io.BytesIO()
    with ZipFile(file, "w") as archive:
        for name, content in members.items():
            archive.writestr(ZipInfo(name), content, ZIP_DEFLATED)
    return file.getvalue()


def _choose(data, random):
    """A piece of the text, and what to put in its place: an awkward word, or another of its pieces."""
    pieces = list(random.choice([CELL, CELL, TOKEN, VALUE]).finditer(data)) or list(CELL.finditer(data))
    if not pieces:
        return re.match(b"", data), random.choice(WORDS)
    return random.choice(pieces), random.choice(WORDS) if random.random() < 0.8 else random.choice(pieces)[0]


def _cell(data, random):
    old, new = _choose(data, random)
    return data[: old.start()] + new + data[old.end() :]


def _every_such_cell(data, random):
    old, new = _choose(data, random)
    return data.replace(old[0], new[:40])


def _lines(data, random):
    lines = re.split(rb"(?<=\n)|(?<=>)(?=<)", data)
    start, end = sorted(random.randrange(len(lines) + 1) for _ in range(2))
    end = random.choice([end, start + 1, len(lines)])
    lines[start:end] = random.choice([[], [], lines[start:end] * 2, lines[start:end][::-1]])
    return b"".join(lines)


def _bytes(data, random):
    at = random.randrange(len(data) + 1)
    new = random.choice([random.randbytes(1), b"\xff" * 4, b"\0" * 4, random.choice(WORDS)])
    return data[:at] + random.choice([b"", new + data[at:], *[new + data[at + len(new) :]] * 3, data[at + 1 :]])


def _encoding(data, random):
    return data.decode(errors="replace").encode(
        random.choice(["utf-16", "utf-16-be", "utf-8-sig", "cp1252"]), "replace"
    )


def _in_a_member(data, random):
    try:
        with ZipFile(io.BytesIO(data)) as archive:
            members = {name: archive.read(name) for name in archive.namelist()}
    except Exception:  # An earlier mutation broke the zip, in any of many ways.
        return data
    if names := [name for name in members if re.search("sheet1|Strings", name)] or list(members):
        name = random.choice(names)
        members[name] = mutate(members[name], random)
    return zipped(members)
