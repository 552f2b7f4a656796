"""The release commit's message: as the user gave it, as another tool has it, or as the last ones were."""

import re
from collections.abc import Sequence

from semrel.decisions import Decision
from semrel.errors import InputError
from semrel.plan import changelog
from semrel.plan.release import Release
from semrel.plan.request import Request
from semrel.workspace.learning.habits import past_wording, release_commits, version_wording
from semrel.workspace.other_tools import tools_in_use
from semrel.workspace.workspace import Workspace

_SUBJECT_WIDTH = 72
# So many release commits in one wording show what is in use better than another tool's setting does.
_OVERRULING = 4


def commit_message(
    workspace: Workspace, releases: Sequence[Release], request: Request
) -> tuple[str, Decision]:
    template, reason = _template(workspace, releases, request)
    message = _filled(template, releases) if template else _default(releases)
    lead = releases[0].bump.unit
    return message, lead.decided("commit", lead.name, message.partition("\n")[0], reason, "commit-message")


def placeholder_warnings(workspace: Workspace, request: Request) -> list[str]:
    """Other tools' placeholders in the user's message, which stay in the commit as text."""
    given = request.message or workspace.settings.commit_message
    found = re.findall(r"\$?\{+ ?[\w.]*(?:ver|tag)[\w.]* ?\}+|\$version\b", given, re.IGNORECASE)
    return [
        f"The commit message has {text}, which is not one of semrel's placeholders. "
        "They are {version}, {previous}, {tag} and {name}."
        for text in dict.fromkeys(found)
        if text not in ("{version}", "{tag}")
    ]


def _template(workspace: Workspace, releases: Sequence[Release], request: Request) -> tuple[str, str]:
    settings, unit = workspace.settings, releases[0].bump.unit
    if given := request.message or settings.commit_message:
        if not given.strip():
            raise InputError("The commit message is blank.", "Give one such as: release {version}")
        # npm's placeholder, which people bring along. Beside one of semrel's own it is just text.
        given = given if re.search(r"\{(tag|version)\}", given) else re.sub(r"%s\b", "{version}", given)
        return given, "you gave it" if request.message else f"{settings.path} says so"
    if not settings.learn:
        return "", "semrel's own wording"
    commits = release_commits(workspace, unit)
    past = past_wording(workspace, unit, commits, unit.scheme.parse(releases[0].version))
    if len(releases) > 1:
        # Only a wording that names no version or package, such as `Version Packages`, fits them all.
        names = (package.name.rpartition("/")[2] for package in unit.packages)
        if past and past.template and not any(word in past.template for word in ("{", *names)):
            return past.template, past.reason
        return "", "semrel's own wording, for several packages at once"
    tools = [(tool.commit_message, tool) for tool, _ in tools_in_use(workspace, unit) if tool.commit_message]
    for template, tool in tools if not past or past.times < _OVERRULING else ():
        if template.explicit:
            return template.text, f"{template.setting} in {tool.path} says so"
    writes_version = unit.source and unit.version != releases[0].version
    if writes_version and not changelog.is_wanted(workspace, unit, request.changelog):
        past = version_wording(workspace, unit, commits) or past
    if past:
        return past.template, past.reason
    if tools and not unit.tags:
        return tools[0][0].text, f"the wording of {tools[0][1].tool}, which {tools[0][1].path} sets up"
    return "", "semrel's own wording, since past releases show no other"


def _default(releases: Sequence[Release]) -> str:
    tags = [tag for release in releases for tag in release.tags.values()]
    subject = f"chore(release): {', '.join(tags)}"
    if len(subject) <= _SUBJECT_WIDTH or len(tags) == 1:
        return subject
    return "\n".join([f"chore(release): {len(tags)} packages", "", *(f"- {tag}" for tag in tags)])


def _filled(template: str, releases: Sequence[Release]) -> str:
    fields = {
        "tag": [tag for release in releases for tag in release.tags.values()],
        "version": [release.version for release in releases],
        "previous": [release.bump.previous for release in releases],
        "name": [release.bump.unit.name for release in releases],
    }
    return re.sub(r"\{(tag|version|previous|name)\}", lambda field: ", ".join(fields[field[1]]), template)
