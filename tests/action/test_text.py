import pytest

from semrel.action.report import MAX_NOTES
from tests.support.repo import Repo, package_json

AWKWARD = """it's "$(touch made)" `x` ::set-output name=version::9 ##[error]no 100% | <b>"""


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("command", "bmup"),
        ("level", "1.02.x"),
        ("level", f"minor\n::error::{AWKWARD}"),
        ("preid", "r c"),
        ("identifier-base", "2"),
        ("dry-run", "yes"),
        ("working-directory", AWKWARD),
    ],
)
def test_invalid_input_is_named(host, name, value):
    step = host({}).run(code=2, **{name: value})
    (error,) = step.commands
    assert error.message.startswith(f"The input `{name}` is {value!r}")
    assert step.pick("state", "released") == ("failed", "false")


@pytest.mark.parametrize(
    ("inputs", "named"),
    [
        ({"package": "app", "all": "true"}, "`package`"),
        ({"package": "nothing"}, "`package`"),
        ({"github_release": "true", "push": "false"}, "`github-release`"),
    ],
)
def test_inputs_that_do_not_fit_are_named(hub, inputs, named):
    assert named in hub.run(command="bump", code=2, **inputs).said("error")


def test_missing_checkout_is_named(hub, tmp_path):
    (tmp_path / "empty").mkdir()
    assert "actions/checkout" in hub.run(Repo(tmp_path / "empty"), code=2).said("error")


def test_subjects_and_messages_stay_text(hub):
    footer = "BREAKING CHANGE: see\n```\nEOF\n::error::no\nversion=9\nversion<<EOF\n```"
    hub.push(f"feat: {AWKWARD}\n\n{footer}")
    job = hub.checkout().hook("pre-commit", "echo '::error::from a hook'")
    step = hub.run(job, command="bump", message=f"{AWKWARD}\n\n::warning::{{version}}")
    assert (step.outputs["version"], step.commands) == ("2.0.0", [])
    assert hub.remote.git("log", "-1", "--format=%B") == f"{AWKWARD}\n\n::warning::2.0.0"
    assert all(part in step.outputs["notes"] for part in ("::set-output name=version::9", "version<<EOF"))
    assert "<b>" not in step.summary
    assert job.git("status", "--short") == ""


def test_output_of_the_users_commands_stays_text(hub):
    hub.push("chore: test", {"semrel.toml": '[commands]\nbefore = [["printf", "::error::from a command"]]'})
    step = hub.run(command="bump")
    assert ("::error::from a command" in step.log, step.commands) == (True, [])


def test_path_stays_text_in_an_annotation_and_a_table(host):
    folder = f"{AWKWARD},\n::error::x"
    hub = host({f"{folder}/package.json": package_json("app", "1.02.3")}, tags=())
    step = hub.run(working_directory=folder, code=1)
    assert [command.properties["file"] for command in step.commands] == [f"{folder}/package.json"]
    (row,) = (line for line in step.summary.split("\n") if "invalid-version" in line)
    assert row.replace("\\|", "").count("|") == 6


def test_notes_too_long_for_github_are_cut_at_a_line(hub):
    hub.push("docs: notes", {"CHANGELOG.md": "## 1.3.0\n\n" + "- ünchanged line\n" * 8000})
    notes = hub.run(command="next").outputs["notes"]
    assert MAX_NOTES - 100 < len(notes.encode()) <= MAX_NOTES
    assert notes.endswith("line\n\nThe rest is left out, for its length.")
