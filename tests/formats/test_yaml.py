import pytest
import yaml

from semrel.errors import FileError
from semrel.formats import load

SHARED = b"base: &base\n  v: &v 1.0.0\n  w: 1\napp: *v\nchild:\n  w: 2\n  <<: *base\n"


@pytest.fixture(autouse=True, params=["libyaml", "python"])
def _parser(request, monkeypatch):
    if request.param == "python":
        monkeypatch.delattr(yaml, "CBaseLoader", raising=False)


@pytest.mark.parametrize(
    ("text", "data"),
    [
        ("v: 1.10\n1: no\nnull: 2024-01-02", {"v": "1.10", "1": "no", "null": "2024-01-02"}),
        ("[~, null, 'null', !!str null, '', {a: }]", [None, None, "null", "null", "", {"a": None}]),
        ("---\nv: 1\n---\nv: 2\n---\n", {"v": "2"}),
        ("v: 1\nv: 2", {"v": "2"}),
        ("<<: [{a: 1}, {a: 2, b: 2}]\nb: 3\n'<<': 4", {"a": "1", "b": "3", "<<": "4"}),
        ("v: !!python/name:os.getcwd x", {"v": "x"}),
    ],
)
def test_scalars_stay_as_written(text, data):
    assert load("f", text.encode(), "yaml").data == data


@pytest.mark.parametrize(
    ("old", "value", "new"),
    [
        ("1.9", "1.10", "1.10"),
        ("1.9.0", "1.10", "'1.10'"),
        ("1.9", "1.10.0", "1.10.0"),
        ("2024-01-02", "2025-03-04", "2025-03-04"),
        ("^1.0.0", ">=2.0.0", "'>=2.0.0'"),
        ("^1.0.0", "~2.0.0 || 3", "~2.0.0 || 3"),
        ("workspace:^1.0.0", "workspace:^2.0.0", "workspace:^2.0.0"),
        ("x", "*", "'*'"),
        ("x", "no", "'no'"),
        ("~", "null", "'null'"),
        ("'1'", "it's", "'it''s'"),
        ('"1"', "2.0.0", '"2.0.0"'),
        ("&a !!str 1.0.0", "2.0.0", "&a !!str 2.0.0"),
        (">- # note\r\n  1.0.0", "2.0.0", ">- # note\r\n  2.0.0"),
        ("|\r\n  1.0.0", "2.0.0\n", "|\r\n  2.0.0"),
        ("|\r\n  1.0.0", "2.0.0", "|-\r\n  2.0.0"),
    ],
)
def test_quotes_are_added_only_where_the_value_would_be_misread(old, value, new):
    text = "\ufeffa: 😀é\r\nv: {}\r\n\r\nz: 1 # note\r\n"
    assert load("f", text.format(old).encode(), "yaml").replace({("v",): value}).decode() == text.format(new)


def test_a_comma_needs_quotes_only_within_brackets():
    document = load("f", b"- a\n- [a]", "yaml")
    assert document.replace({(0,): "a,b", (1, 0): "a,b"}) == b"- a,b\n- ['a,b']"


def test_an_empty_value_is_filled_in():
    assert load("f", b"v: # note\nw: 1", "yaml").replace({("v",): "1.0.0"}) == b"v: 1.0.0 # note\nw: 1"


def test_only_the_last_document_is_edited():
    assert load("f", b"v: 1\n---\nv: 1\n", "yaml").replace({("v",): "2"}) == b"v: 1\n---\nv: 2\n"


def test_a_shared_value_changes_only_if_every_place_is_asked_for():
    document = load("f", SHARED, "yaml")
    assert (document.get("child"), document.line(("child",))) == ({"v": "1.0.0", "w": "2"}, 5)
    places = [("base", "v"), ("app",), ("child", "v")]
    assert document.replace(dict.fromkeys(places, "2.0.0")) == SHARED.replace(b"1.0.0", b"2.0.0")
    with pytest.raises(FileError, match=r"'child\.v' shares its text"):
        document.replace(dict.fromkeys(places[:2], "2.0.0"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a:\n\tb: 1", "f:2: .*a tab"),
        ("a: 1\nb\nc: 2", "f:2: .*expected ':'"),
        ("a: 1\nb: 'x\nc: 2\n", "f:2: is not valid YAML"),
        ("é: 1\nb: \x1b", r"f:2: .*U\+001B"),
        ("a: 1\nb: *c", r"f:2: .*\*c names no anchor"),
        ("a: &a\n- *a", r"f:2: .*\*a names no anchor"),
        ("a: 1\nb: {{ version }}", "f:2: .*template"),
        ("a: 1\n<<: 2", "f:2: .*<< needs a mapping"),
        ('a: "\\UFFFFFFFF"', "f:1: .*escape"),
    ],
)
def test_faults_are_named(text, message):
    with pytest.raises(FileError, match=message):
        load("f", text.encode(), "yaml")
