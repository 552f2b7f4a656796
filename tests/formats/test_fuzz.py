"""The span finders against the real parsers. FUZZ_ROUNDS=100000 makes a long run."""

import ast
import configparser
import json
import os
import random
import re
import warnings

import pytest
import tomli
import yaml

from semrel.errors import FileError
from semrel.formats import load

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "300"))
BITS = [*"ab1.-_ #:=,[]{}\"'\\/&*!|>%@?\t\né😀\u2028\x85", "1.10", "true", "null", '"""', "'''", ": ", " #"]
OPENING = r"""("{3}|'{3}|[|>][-+\d]+)\s*\Z"""  # It may stand on the line above a string's text.
ENCODINGS = ["utf-8", "utf-8", "utf-8-sig", "utf-16", "utf-32"]


def word(rng):
    return "".join(rng.choices(BITS, k=rng.randrange(5)))


def tree(rng, depth=3):
    shape = rng.randrange(4) if depth else 0
    if shape < 2:
        return word(rng)
    if shape == 2:
        return [tree(rng, depth - 1) for _ in range(rng.randrange(4))]
    return {word(rng): tree(rng, depth - 1) for _ in range(rng.randrange(4))}


def make_json(rng):
    data = {"a": tree(rng), "n": rng.choice([1, -2.5e30, True, None]), word(rng): tree(rng)}
    text = json.dumps(data, ensure_ascii=rng.random() < 0.5, indent=rng.choice([None, 0, 2, "\t"]))
    return rng.choice(["{", ' { "a" : {"b": "dropped"} , ']) + text[1:]


def toml_string(rng, text, multiline=True):
    basic = json.dumps(text, ensure_ascii=False)
    long = [f'"""{text}"""', f"'''\n{text}'''", f'"""\\\n  {basic[1:]}""'] if multiline else []
    return rng.choice([basic, basic, basic, f"'{text}'", *long])


def toml_key(rng):
    parts = [rng.choice([*"abc1", toml_string(rng, word(rng), False)]) for _ in range(rng.randint(1, 2))]
    return rng.choice([".", " . "]).join(parts)


def toml_value(rng, depth=2):
    shape = rng.randrange(5) if depth else 0
    if shape < 2:
        return toml_string(rng, word(rng))
    if shape == 2:
        return rng.choice(["1_0", "-inf", "true", "1979-05-27 07:32:00+01:00", "07:32", "1.10", "0xff"])
    items = [toml_value(rng, depth - 1) for _ in range(rng.randrange(3))]
    gap = rng.choice(["", " ", "\n", " # ]}\"' \n"])
    if shape == 3:
        return f"[{gap}" + f"{gap},{gap}".join(items) + f"{gap}]"
    return f"{{{gap}" + "".join(f"{toml_key(rng)}={item},{gap}" for item in items) + "}"


def make_toml(rng):
    forms = ["{} = {}", "\t{}={} # a = '", "{} = {}", "[{}]", "[[ {} ]]", "[[a]]", "# [{}]"]
    return "\n".join(
        rng.choice(forms).format(toml_key(rng), toml_value(rng)) for _ in range(rng.randrange(7))
    )


def make_yaml(rng):
    return yaml.safe_dump_all(
        [{"a": tree(rng), "b": tree(rng), word(rng): word(rng)} for _ in range(rng.randint(1, 2))],
        default_style=rng.choice([None, None, None, "'", '"', "|", ">"]),
        default_flow_style=rng.choice([False, False, None, True]),
        allow_unicode=rng.random() < 0.7,
        canonical=rng.random() < 0.05,
        width=rng.choice([8, 80]),
    )


def make_ini(rng):
    forms = [
        "[s{}]",
        "k{} = {}",
        "k{}:{}",
        "  k{} = {}",
        "\t{}{}",
        "# {} {}",
        "  ; {}",
        "",
        "k{} =",
        "k{}=\n v{}",
    ]
    return "[s]\n" + "\n".join(rng.choice(forms).format(i, word(rng)) for i in range(rng.randrange(8)))


def make_python(rng):
    forms = ["{} = {!r}", "{}: str = u{!r}  # é", "é = '😀'; {} = {!r}", "{} = ({!r}\n 'x')", "\f{} = {!a}"]
    forms += ['{} = r"""{}"""', "{} = \\\n {!r}", "def {}_():\n a = {!r}"]
    return "\n".join(rng.choice(forms).format(rng.choice("abcd"), word(rng)) for _ in range(4))


def read_ini(text):
    parser = configparser.ConfigParser(interpolation=None)
    parser.optionxform = str
    parser.read_string(text)
    return {name: {k: v.strip() for k, v in parser[name].items()} for name in parser.sections()}


def read_python(text):
    with warnings.catch_warnings(action="ignore"):
        body = [node for node in ast.parse(text).body if isinstance(node, ast.Assign | ast.AnnAssign)]
    values = {(getattr(node, "target", None) or node.targets[0]).id: node.value for node in body}
    if not all(isinstance(value, ast.Constant) for value in values.values()):
        raise ValueError("stray quotes made an expression")
    return {name: value.value for name, value in values.items()}


FORMATS = {
    "json": (make_json, json.loads),
    "toml": (make_toml, tomli.loads),
    "yaml": (make_yaml, lambda text: list(yaml.load_all(text, yaml.BaseLoader))[-1]),
    "ini": (make_ini, read_ini),
    "python": (make_python, read_python),
}


def leaves(data, key=()):
    if not isinstance(data, dict | list):
        return {key: data}
    steps = data.items() if isinstance(data, dict) else enumerate(data)
    return {k: v for step, value in steps for k, v in leaves(value, (*key, step)).items()}


def with_line_ends(rng, text):
    ends = rng.choice([["\n"], ["\r\n"], ["\n", "\r\n"]])
    return re.sub("\n", lambda _: rng.choice(ends), text)


@pytest.mark.parametrize("kind", FORMATS)
def test_edits_read_back_through_the_real_parser(kind):
    make, read = FORMATS[kind]
    edited = 0
    for seed in range(ROUNDS):
        rng = random.Random(seed)
        text, encoding = with_line_ends(rng, make(rng)), rng.choice(ENCODINGS)
        try:
            expected = read(text)
        except (ValueError, SyntaxError, configparser.Error):
            continue
        document = load("f", text.encode(encoding), kind)
        assert document.data == expected, text
        values = leaves(expected)
        new = (lambda: "v1") if kind == "ini" else (lambda rng=rng: word(rng))
        changes = {key: new() for key in values if rng.random() < 0.5}
        assert leaves(read(document.replace(changes).decode(encoding))) == values | changes, text
        for key in list(changes)[:2]:
            marked = document.replace({key: "MARK"}).decode(encoding)
            before = re.sub("" if kind == "ini" else OPENING, "", marked[: marked.index("MARK")])
            assert document.line(key) == before.count("\n") + 1, text
        edited += bool(changes)
    assert edited > ROUNDS / 8


@pytest.mark.parametrize("kind", FORMATS)
def test_damaged_files_raise_nothing_but_file_errors(kind):
    junk = [bit.encode() for bit in [*BITS, "\r", "\ufeff", "\x1c", "&x ", "*x", "<<: ", "f'{", "\\U"]]
    outcomes = set()
    for seed in range(ROUNDS):
        rng = random.Random(seed)
        raw = bytearray(FORMATS[kind][0](rng).encode())
        for _ in range(rng.randint(1, 3)):
            start = rng.randint(0, len(raw))
            raw[start : start + rng.randrange(3)] = rng.choice([*junk, b"", b"\xe9", b"\x81"])
        try:
            document = load("f", bytes(raw), kind)
        except FileError:
            outcomes.add("refused")
            continue
        for key, value in leaves(document.data).items():
            assert 1 <= document.line(key) <= len(raw.splitlines()) + 1, raw
            # An edit is rightly refused beside an alias, or a block scalar that lacks its indent.
            if isinstance(value, str) and not re.search(rb"\*x|[\r\n\x85\xa8] *[|>]", raw):
                assert load("f", document.replace({key: "v1"}), kind).get(*key) == "v1", raw
                outcomes.add("edited")
    assert outcomes == {"refused", "edited"}
