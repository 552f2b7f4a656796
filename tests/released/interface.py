"""What programs may rely on in the semrel that is installed, as a set of facts.

A fact is one line of text. A later release may add facts, and must keep every one that was recorded.
"""

import inspect
import json
import shlex
from importlib import import_module

import typer.main
import yaml

from semrel.cli.app import app
from semrel.findings import RULES
from tests.support.repo import Repo, package_json
from tests.support.tools import PROJECT

_MODULES = ("semrel.semver", "semrel.compat.legacy", "semrel.compat.parser", "semrel.compat.sver")
_OPERATORS = {f"__{name}__" for name in ("init", "lt", "contains", "and", "or", "sub", "iter", "str")}
_RUNS = (
    "status --json",
    "current --json",
    "next --json",
    "tags --json",
    "notes --json",
    "check --json",
    "check --format sarif",
    "check --strict",
    "check --tag v9.9.9",
    "next release",
    "next sideways",
    "bump 1.0.0",
    "bump -p nobody",
    "bump --abort --json",
    "bump --dry-run --json",
    "bump --json --floating-tags",
    "bump",
    "valid 1.2.3",
    "valid 1.02.3",
    "satisfies 1.2.3 ^1",
    "satisfies 1.2.3 ^2",
    "inc nonsense patch",
    "no-such-command",
)


def facts(scratch):
    return {*_names(), *_commands(typer.main.get_command(app), "semrel"), *_runs(scratch), *_integrations()}


def _names():
    for module in map(import_module, _MODULES):
        for name in module.__all__:
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            yield from _signature(path, value)
            if inspect.isclass(value):
                yield from (f"python {path} is a {base.__name__}" for base in _public_bases(value))
                for member in _own_members(value):
                    yield from _signature(f"{path}.{member}", getattr(value, member))


def _public_bases(kind):
    return [base for base in kind.__mro__[1:-1] if not base.__name__.startswith("_")]


def _own_members(kind):
    names = {name for base in kind.__mro__ if base.__module__.startswith("semrel") for name in vars(base)}
    return [name for name in names if not name.startswith("_") or name in _OPERATORS]


def _signature(path, value):
    yield f"python {path}"
    if not inspect.isroutine(value):
        return
    parameters = inspect.signature(value).parameters.values()
    yield f"python {path} needs ({', '.join(p.name for p in parameters if p.default is p.empty)})"
    for position, parameter in enumerate(parameters):
        place = "by name" if parameter.kind is parameter.KEYWORD_ONLY else f"at {position}"
        default = "" if parameter.default is parameter.empty else f" = {parameter.default!r}"
        yield f"python {path} takes {parameter.name} {place}{default}"


def _commands(command, path):
    yield f"command {path}"
    arguments = [parameter for parameter in command.params if parameter.param_type_name == "argument"]
    for position, argument in enumerate(arguments):
        yield f"command {path} argument {position} is {'needed' if argument.required else 'optional'}"
    for option in (parameter for parameter in command.params if parameter not in arguments):
        kind = "flag" if option.is_flag else "values" if option.multiple else "value"
        yield from (f"command {path} {name} {kind}" for name in (*option.opts, *option.secondary_opts))
    for name, inner in getattr(command, "commands", {}).items():
        yield from _commands(inner, f"{path} {name}")


def _runs(scratch):
    manifest = package_json("app", "1.2.3", peerDependencies={"a": "^1"}, devDependencies={"a": "^2"})
    repo = Repo.create(scratch / "project").commit({"package.json": manifest}, tags=["v1.2.3", "nightly"])
    repo.commit(message="feat(api)!: add paging")
    for line in _RUNS:
        result = repo.semrel(*shlex.split(line), code=None)
        yield f"exit {line}: {result.code}"
        if result.out.startswith("{"):
            yield from (f"json {line}: {key}" for key in _keys(json.loads(result.out), ""))


def _keys(value, path):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _keys(inner, f"{path}.{key}")
    elif isinstance(value, list) and value:
        for item in value:
            yield from _keys(item, f"{path}[]")
    else:
        yield f"{path} {type(value).__name__}"


def _integrations():
    yield from (f"rule {name}" for name in RULES)
    for hook in yaml.safe_load((PROJECT / ".pre-commit-hooks.yaml").read_text()):
        yield from (f"hook {hook['id']} at {stage}" for stage in hook["stages"])
    action = yaml.safe_load((PROJECT / "action.yml").read_text())
    yield from (f"action input {name} = {about.get('default')}" for name, about in action["inputs"].items())
    yield from (f"action output {name}" for name in action["outputs"])
