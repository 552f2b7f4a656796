"""Where each host puts a pull request's title in the message of a merge or a squash."""

import re

_PULL_NUMBER = re.compile(r" \([#!]\d{1,12}\)$")
_IN_SUBJECT = (
    r"Merged PR \d+: (.+)"  # Azure DevOps
    r"|Pull request #\d+: (.+)"  # Bitbucket Data Center
    r"|Merge pull request '(.+)' \(\S*[#!]\d+\) from \S+ into \S+"  # Gitea, Forgejo
    r'|Merge "(.+)"(?: into \S+)?'  # Gerrit
    r"|Merge #\d+ `(.+)`"  # Pagure
)
_IN_BODY = (
    r"Merge pull request #?\d+ (?:from|in) .+"  # GitHub, older Bitbucket Data Center
    r"|Merge branch '.+' (?:of \S+ )?into \S+"  # GitLab, Gogs
    r"|Merged in \S+ \(pull request #\d+\)"  # Bitbucket Cloud
    r"|(?:Auto|Rollup) merge of #\d+ .+|Merge(?: #\d+)+"  # bors
)


def title_in_subject(subject: str) -> str | None:
    match = subject.startswith(("Merge", "Pull request")) and re.fullmatch(_IN_SUBJECT, subject)
    return next(filter(None, match.groups())) if match else None


def has_title_in_body(subject: str) -> bool:
    return subject.startswith(("Merge", "Auto", "Rollup")) and bool(re.fullmatch(_IN_BODY, subject))


def without_pull_number(title: str) -> str:
    return _PULL_NUMBER.sub("", title)
