"""The tests' GitHub checks each request against GitHub's description. This shows that the check can fail."""

import json

import pytest
from openapi_core.exceptions import OpenAPIError

from tests.support import forge_api
from tests.support.tools import unavailable


@pytest.mark.parametrize(
    ("method", "path", "query", "body"),
    [
        ("GET", "/pull", {}, None),
        ("GET", "/pulls", {"state": "opened"}, None),
        ("GET", "/pulls", {"branch": "x"}, None),
        ("POST", "/pulls", {}, {"head": "x"}),
        ("POST", "/releases", {}, {"tag_name": "v1", "make_latest": False}),
        ("POST", "/releases", {}, {"tag_name": "v1", "notes": ""}),
    ],
)
def test_wrong_request_is_caught(method, path, query, body):
    if not forge_api.DESCRIPTION.exists():
        unavailable("GitHub's API description is not installed: bash .ci/install/forge.sh")
    with pytest.raises((OpenAPIError, ValueError)):
        forge_api.check_request(
            method, f"/repos/o/r{path}", query, json.dumps(body).encode() if body else b""
        )
