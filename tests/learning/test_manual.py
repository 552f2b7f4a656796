"""The examples of docs/learning.md are real."""

from tests.support.manual import assert_sessions_are_real
from tests.support.releases import released


def test_the_examples(repo):
    files = {
        "src/version.js": 'export const VERSION = "<V>";\n',
        "README.md": "npm install app@<V>\n\nIt needs zlib 1.2.3.\n",
    }
    released(repo, files).commit(message="feat: add paging")
    assert_sessions_are_real(repo, "docs/learning.md")
