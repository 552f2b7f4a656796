"""Checks a request against GitHub's published OpenAPI description."""

import json
import re
from functools import cache

from tests.support.tools import PROJECT

DESCRIPTION = PROJECT / ".venv-tools" / "github-api.json"
_PATHS = ("pulls", "pulls/{pull_number}", "releases", "releases/{release_id}", "releases/tags/{tag}")
_SERVER = "http://127.0.0.1"


@cache
def _description():
    """The operations on pull requests and releases, without their answers, which are most of the file."""
    whole = json.loads(DESCRIPTION.read_bytes())
    paths = {
        path: {
            method: {key: about[key] for key in ("parameters", "requestBody") if key in about}
            | {"responses": {"200": {"description": ""}}}
            for method, about in whole["paths"][path].items()
        }
        for path in (f"/repos/{{owner}}/{{repo}}/{rest}" for rest in _PATHS)
    }
    components = {}
    for kind, name in re.findall(r'"#/components/([^/]+)/([^"]+)"', json.dumps(paths)):
        components.setdefault(kind, {})[name] = whole["components"][kind][name]
    start = {"openapi": whole["openapi"], "info": whole["info"], "servers": [{"url": _SERVER}]}
    return start | {"paths": paths, "components": components}


@cache
def _validator():
    from openapi_core import Config, OpenAPI

    return OpenAPI.from_dict(_description(), config=Config(spec_validator_cls=None))


def check_request(method, path, query, body):
    """Raises if GitHub's description has no such request. `path` starts at /repos, and `body` is bytes."""
    from openapi_core.testing import MockRequest

    _validator().validate_request(MockRequest(_SERVER, method, path, args=query, data=body or None))
    # The validator passes over keys that it does not know.
    description = _description()
    pattern = next(p for p in description["paths"] if re.fullmatch(re.sub(r"\{\w+\}", "[^/]+", p), path))
    operation = description["paths"][pattern][method.lower()]
    shared = description["components"]["parameters"]
    parameters = [shared[p["$ref"].rpartition("/")[2]] if "$ref" in p else p for p in operation["parameters"]]
    unknown = query.keys() - {parameter["name"] for parameter in parameters}
    if body:
        schema = operation["requestBody"]["content"]["application/json"]["schema"]
        unknown |= json.loads(body).keys() - schema["properties"].keys()
    if unknown:
        raise ValueError(f"{method} {pattern} takes no {', '.join(sorted(unknown))}")
