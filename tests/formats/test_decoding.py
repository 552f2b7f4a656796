import codecs

import pytest

from semrel.errors import FileError
from semrel.formats import decode, load

# kind, text, the version's key; the version is on line 3
SAMPLES = [
    ("json", '{"author": "José",\n\t"x": "1.2.3",\n"version" : "@"\n}', ("version",)),
    ("toml", "[package] # José\nx = '1.2.3'\nversion = '@'\ny = 1", ("package", "version")),
    ("yaml", "author: José\nx: 1.2.3\nversion: @\ny: 1", ("version",)),
    ("ini", "[metadata]\nauthor = José\nversion = @\ny = 1", ("metadata", "version")),
    ("python", "# José\nx = '1.2.3'\nauthor = 'José'; version = '@'\ny = 1", ("version",)),
    ("text", "# José\n\n @ \n1.2.3", ("version",)),
]
ENCODINGS = ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]
SAVED_AS = [(name, bom) for name in ENCODINGS for bom in ("", "\ufeff")]
SAVED_AS += [("cp1252", ""), ("utf-8", "\ufeff\ufeff")]


@pytest.mark.parametrize(("kind", "text", "key"), SAMPLES, ids=[sample[0] for sample in SAMPLES])
@pytest.mark.parametrize(("encoding", "bom"), SAVED_AS)
def test_every_way_of_saving_reads_alike_and_keeps_its_bytes(kind, text, key, encoding, bom):
    clean = load("f", text.replace("@", "1.2.3").encode(), kind)
    for ends in (["\n"] * 3, ["\r\n"] * 3, ["\r"] * 3, ["\r\n", "\r", "\n"]):
        if kind == "text" and ends[1:] == ["\r", "\n"]:
            ends = ["\n", "\r\n", "\r"]
        saved = bom + "".join(line + end for line, end in zip(text.split("\n"), [*ends, ""], strict=True))
        document = load("f", saved.replace("@", "1.2.3").encode(encoding), kind)
        assert (document.data, document.get(*key), document.line(key)) == (clean.data, "1.2.3", 3)
        assert document.replace({key: "10.0.0"}) == saved.replace("@", "10.0.0").encode(encoding)


@pytest.mark.parametrize("kind", [sample[0] for sample in SAMPLES])
@pytest.mark.parametrize(
    ("raw", "cause", "line"),
    [
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary", 3),
        (b"a\n" * 9 + "b\n".encode("utf-16"), "mixes encodings", 10),
        (codecs.BOM_UTF16_LE + b"a\0b", "damaged UTF-16", 1),
        (b"version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 1\n", "Git LFS pointer", 1),
        (b"\r\n<<<<<<< HEAD\r\na = 1\r\nb: 1\r\n=======\r\n>>>>>>> topic\r\n", "merge-conflict", 2),
    ],
)
def test_a_file_that_is_not_its_text_is_refused_by_name(kind, raw, cause, line):
    with pytest.raises(FileError, match=f"^f:{line}: .*{cause}"):
        load("f", raw, kind)


@pytest.mark.parametrize(
    ("kind", "data"), [("toml", {}), ("yaml", None), ("ini", {}), ("python", {}), ("text", {})]
)
def test_an_empty_file_is_read_where_its_format_allows_one(kind, data):
    assert load("f", b"", kind).data == data


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("json", '{\n"a": "表", "version": "1"}'),
        ("json", '{\n"a": "表示", "version": "1"}'),
        ("toml", '\na = "ソ"\nversion = "1"'),
        ("yaml", '\na: "表"\nversion: 1 # "'),
        ("yaml", "\na: [データ]"),
        ("python", '\na = "表"; version = "1" # "'),
    ],
)
def test_shift_jis_that_would_be_misread_is_refused(kind, text):
    with pytest.raises(FileError, match=r"f:2: .*Shift-JIS"):
        load("f", text.encode("shift_jis"), kind)


@pytest.mark.parametrize("encoding", ["shift_jis", "gbk", "euc_jp", "big5"])
def test_harmless_double_byte_text_stays_as_it_is(encoding):
    raw = '{"a": "日本", "version": "1"}'.encode(encoding)
    assert load("f", raw, "json").replace({("version",): "2"}) == raw.replace(b'"1"', b'"2"')


def test_a_legacy_byte_within_the_changed_value_stays():
    assert load("f", b'["caf\xe9>=1"]', "json").replace({(0,): "café>=2"}) == b'["caf\xe9>=2"]'


@pytest.mark.parametrize(
    ("raw", "added", "expected"),
    [
        (b"", "é\n", "é\n".encode()),
        (b"\xff\xfea\0", "é", b"\xff\xfe\xe9\0a\0"),
        (b"caf\xe9\r\n", "new\r\n", b"new\r\ncaf\xe9\r\n"),
        ("éé".encode() + b"\xe9", "ü", "üéé".encode() + b"\xe9"),
    ],
)
def test_new_text_is_saved_as_the_old_was(raw, added, expected):
    saved = decode("f", raw)
    assert saved.encode(added + saved.text) == expected


def test_a_character_is_not_guessed_into_an_unknown_code_page():
    saved = decode("f", b"caf\xe9")
    with pytest.raises(FileError, match="unknown code page, so 'ü'"):
        saved.encode("ü" + saved.text)
