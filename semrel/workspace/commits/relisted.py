"""Takes out of a squash the bullets of commits that the branch had before.

A host lists a branch's old commits again each time that the branch is squashed. Only titles tell which they
are, and a title such as "fix: lint" also comes again by chance.
"""

from collections import Counter
from collections.abc import Collection, Sequence

from semrel.git.log import Commit, commits_between
from semrel.git.repository import Repository
from semrel.notes.commits import Change
from semrel.notes.revert_titles import undone_title
from semrel.workspace.commits.copies import title_of
from semrel.workspace.commits.sieve import Sieve, reverted_by
from semrel.workspace.commits.squashes import Squash, read_squash

_SEARCHED = 500  # Commits before the last release.


def drop(repository: Repository, listing: Sequence[Commit], sieves: Sequence[Sieve]) -> None:
    asking: dict[str, list[Sieve]] = {}
    for sieve in sieves:
        for sha in sieve.log.squashes:
            asking.setdefault(sha, []).append(sieve)
    if not asking:
        return
    shas = {commit.sha for commit in listing}
    below = {parent for commit in listing for parent in commit.parents if parent not in shas}
    commits = [*listing, *(commits_between(repository, below, (), f"-{_SEARCHED}") if below else ())]
    trees = {commit.sha: commit.tree for commit in commits}
    earlier = _Titles()
    commits.reverse()  # Of commits from one second, the parent comes first.
    for commit in sorted(commits, key=lambda commit: commit.committed):
        squash = read_squash(commit)
        is_empty = bool(commit.parents) and trees.get(commit.parents[0]) == commit.tree
        titles = Counter(title for title, _ in squash.bullets)
        again = earlier.among(titles) if commit.sha in asking else Counter()
        for sieve in asking.get(commit.sha, ()) if again else ():
            left = sieve.commits.get(commit.sha)
            # If every bullet were old, nothing would account for the files that the squash changes.
            if left and (is_empty or titles - again or left != commit):
                # A branch that is squashed again starts with its old commits.
                is_sure = is_empty or left != commit or (next(iter(titles)) in again and len(again) > 1)
                old = titles.copy() if is_empty else again.copy()
                _trim(sieve, left, Counter({title: old[title] for title in again}), is_sure=is_sure)
        earlier.add(commit, squash)


def _trim(sieve: Sieve, commit: Commit, again: Counter[str], *, is_sure: bool) -> None:
    """Where it is not sure, a fix counts unless it is the oldest bullet, and anything larger is in doubt."""
    squash, kept = read_squash(commit), []
    for at, bullet in enumerate(squash.bullets):
        title = bullet[0]
        large = _large_changes(sieve, commit, squash._replace(bullets=[bullet])) if title in again else []
        if large or (again[title] > 0 and (is_sure or not at)):
            again[title] -= 1
            sieve.doubtful += () if is_sure else large
        else:
            kept.append(bullet)
    if len(kept) < len(squash.bullets):
        sieve.reword(commit.sha, squash._replace(bullets=kept), "earlier commits have some of its bullets")


def _large_changes(sieve: Sieve, commit: Commit, squash: Squash) -> list[Change]:
    """Under a title with a type, only a breaking footer counts."""
    by_bullets = any(change.from_bullet for change in sieve.changes_of(commit.sha))
    changes = sieve.read([commit._replace(message=squash.untitled.message)]).changes
    sizes = ("major", "minor") if by_bullets else ("major",) if sieve.rank(commit.sha) == 3 else ()
    return [change for change in changes if change.size in sizes]


class _Titles:
    """The titles that commits have had or listed so far. A revert makes its commit's titles free again."""

    def __init__(self) -> None:
        self._counts: Counter[str] = Counter()  # The most that one commit listed.
        self._beside: dict[str, Collection[str]] = {}  # The shortest list that the title was in.
        self._listed: dict[str, list[str]] = {}  # By a commit's id, and by its title.

    def among(self, titles: Counter[str]) -> Counter[str]:
        """After a new first bullet, a title without the rest of its earlier list is there by chance."""
        known = [title for title in titles if self._counts[title]]
        if known and known[0] != next(iter(titles)):
            known = [title for title in known if all(other in titles for other in self._beside[title])]
        return Counter({title: self._counts[title] for title in known})

    def add(self, commit: Commit, squash: Squash) -> None:
        subject = commit.message.lstrip().partition("\n")[0]
        titles = [title for title, _ in squash.bullets]
        for title, count in (Counter(titles) | Counter([squash.title])).items():
            self._counts[title] = max(self._counts[title], count)
            self._beside[title] = min(self._beside.get(title, titles), titles, key=len)
        self._listed[commit.sha] = self._listed[squash.title] = [squash.title, *titles]
        quoted = (undone_title(line) for line in (subject, *(lines[0][2:] for _, lines in squash.bullets)))
        for undone in (*reverted_by([commit]), *map(title_of, filter(None, quoted))):
            for title in self._listed.get(undone, [undone]):
                self._counts.pop(title, None)
