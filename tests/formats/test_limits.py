import subprocess
import sys

import pytest

from semrel.errors import FileError
from semrel.formats import load
from semrel.formats.limits import MAX_DEPTH

CAPPED = """
import resource, sys
from semrel.errors import FileError
from semrel.formats import MAX_BYTES, load
resource.setrlimit(resource.RLIMIT_AS, (MAX_BYTES + (100 << 20),) * 2)
N = 500_000
try:
    load("f", eval(sys.argv[2]).encode() if sys.argv[2] else bytes(MAX_BYTES + 1), sys.argv[1])
except FileError as error:
    print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="RLIMIT_AS is enforced on Linux")
@pytest.mark.parametrize(
    ("kind", "text", "cause"),
    [
        ("json", "", "larger than the limit of 256 MiB"),
        ("json", "'[' * N", "nested"),
        ("json", "'[' + '{},' * 20 * N + '1]'", "does not fit in the memory"),
        ("json", "'1' * N", "too many digits"),
        ("toml", "'a=' + '{a=[' * N", "nested"),
        ("toml", "'a={' + 'a.' * N + 'a=1}'", "nested"),
        ("toml", "''.join(f'k{i}' + '.a' * 900 + '=1\\n' for i in range(2000))", "nested"),
        ("yaml", "'[' * N", "nest"),
        ("yaml", "'- ' * N", "nested"),
        ("yaml", "'- &0 x\\n' + ''.join(f'- &{i + 1} [*{i}, *{i}]\\n' for i in range(99))", "aliases"),
        ("yaml", "'- &0 x\\n' + ''.join(f'- &{i + 1} [*{i}]\\n' for i in range(999))", "nested"),
        ("ini", "'[a]\\n' + 'x\\n' * N", "name = value"),
        ("ini", "'[a]\\nx' + ' ' * N + 'y'", "name = value"),
        (
            "ini",
            "'[DEFAULT]\\n' + ''.join(f.format(i) for f in ('{}=\\n', '[{}]\\n') for i in range(2000))",
            "defaults",
        ),
        ("python", "'#' * 10 * N", "larger than the limit of 4 MiB"),
        ("python", "'a=' + '(' * 9999", "nested"),
        ("python", "'a=' + '-' * N + '1'", "nested"),
        ("python", "'a=' + 'a.' * 99999 + 'a'", "nested"),
        ("python", "'$\\n' * 99999", "invalid syntax"),
    ],
)
def test_input_past_a_limit_is_refused_under_a_cap_on_memory(kind, text, cause):
    assert cause in subprocess.check_output([sys.executable, "-c", CAPPED, kind, text], text=True, timeout=60)


@pytest.mark.parametrize(("kind", "form"), [("json", '{"a": %s}'), ("toml", "a = %s"), ("yaml", "a: %s")])
def test_nesting_works_up_to_the_limit_and_no_further(kind, form):
    def nested(depth, value):
        return (form % f'{"[" * (depth - 1)}"{value}"{"]" * (depth - 1)}').encode()

    key = ("a", *[0] * (MAX_DEPTH - 1))
    assert load("f", nested(MAX_DEPTH, "1"), kind).replace({key: "2"}) == nested(MAX_DEPTH, "2")
    with pytest.raises(FileError, match="nested deeper"):
        load("f", nested(MAX_DEPTH + 1, "1"), kind)
