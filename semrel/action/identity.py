"""Who commits and tags. It is set for this process alone, so the user's git configuration stays."""

import os

from semrel.action.inputs import Inputs
from semrel.git.repository import Repository

_BOT = {"name": "github-actions[bot]", "email": "41898282+github-actions[bot]@users.noreply.github.com"}


def assume_identity(repository: Repository, inputs: Inputs) -> None:
    """The inputs come first, then whatever git was told, and last the Actions bot."""
    for part, given in (("name", inputs.user_name), ("email", inputs.user_email)):
        for role in ("author", "committer"):
            variable = f"GIT_{role}_{part}".upper()
            own = (
                os.environ.get(variable)
                or repository.config.get(f"{role}.{part}")
                or repository.config.get(f"user.{part}")
                or (os.environ.get("EMAIL") if part == "email" else None)
            )
            os.environ[variable] = given or own or _BOT[part]


def own_email() -> str | None:
    return os.environ.get("GIT_COMMITTER_EMAIL")
