"""A seeded team at work on several branches. Each change is a file, so a tree tells what a release held."""

import random
import re
from collections import Counter

from semrel.semver import Version
from tests.support.repo import package_json

SIZES = {"docs": 0, "fix": 1, "feat": 2, "feat!": 3}
_MOST_BRANCHES = 3


class Team:
    """`released` has, for each branch, the tags whose commits it has: as they were, squashed or rebased."""

    def __init__(self, repo, seed, setenv):
        self.repo, self.random, self._setenv = repo, random.Random(seed), setenv
        self.types, self.ever_reverted, self.in_titles, self.story = {}, set(), set(), []
        self.times_squashed = Counter()
        self.branch, self.released = "main", {"main": {"v1.2.3"}}
        self._clock, self._trees = 1_700_000_000, {}
        self.tick()
        files = {"package.json": package_json("app", "1.2.3")} if seed % 2 == 0 else {"README": "app"}
        repo.commit(files, "chore: start", tags="v1.2.3")

    def tick(self):
        self._clock += 60
        for name in ("GIT_AUTHOR_DATE", "GIT_COMMITTER_DATE"):
            self._setenv(name, f"{self._clock} +0000")

    def work(self):
        steps = {self.change: 8, self.fork: 3, self.switch: 5, self.merge: 3, self.squash: 3}
        steps |= {self.rebase: 2, self.pick: 3, self.revert: 1}
        self.tick()
        (step,) = self.random.choices(list(steps), list(steps.values()))
        if told := step():
            self.story.append(f"{self.branch}: {step.__name__} {told}")

    def changes_in(self, revision):
        if revision not in self._trees or not revision.startswith("v"):  # Only a tag stays where it is.
            self._trees[revision] = set(self.repo.git("ls-tree", "--name-only", revision).split())
        return self._trees[revision] & self.types.keys()

    def change(self):
        name = f"c{len(self.types)}"
        (self.types[name],) = self.random.choices(list(SIZES), (1, 5, 3, 1))
        self.repo.commit({name: f"{name}\n"}, f"{self.types[name]}: {name}")
        return f"{self.types[name]}: {name}"

    def fork(self):
        if len(self.released) == _MOST_BRANCHES:
            return None
        name, tags = f"b{len(self.released)}", self.released[self.branch]
        at = self.random.choice(["HEAD", "HEAD", "v1.2.3"])
        self.repo.git("switch", "-q", "-c", name, at)
        self.branch, self.released[name] = name, set(tags) if at == "HEAD" else {at}
        return f"at {at}"

    def switch(self):
        if other := self._other():
            self.repo.git("switch", "-q", other)
            self.branch = other
        return other

    def merge(self):
        if not (other := self._other_with_news()):
            return None
        self._settle("merge", "--no-ff", "--no-commit", other)
        self.repo.git("commit", "-q", "--no-edit")
        return self._took(other)

    def squash(self):
        """With git's own log, or with a host's bullets under a plain or a typed title."""
        if not (other := self._other_with_news()):
            return None
        before = self.changes_in("HEAD")
        bullets = self.repo.git("log", "--reverse", "--no-merges", "--format=* %B", f"..{other}")
        self.times_squashed.update(set(re.findall(r"\bc\d+", bullets)))
        self._settle("merge", "--squash", other)
        after = self.changes_in(self.repo.git("write-tree"))
        new, style = sorted(after - before), self.random.choice(["log", "bullets", "title"])
        message = ["-m", f"Work on {other} (#{len(self.story)})\n\n{bullets}"]
        if style == "title" and new and after >= before:
            kind = max((self.types[name] for name in new), key=SIZES.get)
            message = ["-m", f"{kind}: {' '.join(new)} (#{len(self.story)})\n\n{bullets}"]
            self.in_titles.update(new)
        elif style == "log":
            message = ["-F", ".git/SQUASH_MSG"]
        self.repo.git("commit", "-q", "--allow-empty", *message)
        return f"{self._took(other)} as {style}"

    def rebase(self):
        if not (other := self._other_with_news()):
            return None
        if self.repo.run("git", "rebase", "-q", other).code:
            self.repo.git("rebase", "--abort")
            return None
        return self._took(other)

    def pick(self):
        other = self._other()
        absent = self.changes_in(other) - self.changes_in("HEAD") if other else ()
        if not (found := self._commit_of(absent, other)):
            return None
        options = self.random.choice([[], ["-x"]])
        self.repo.git("cherry-pick", *options, found[0])
        return " ".join([found[1], "from", other, *options])

    def revert(self):
        if not (found := self._commit_of(self.changes_in("HEAD"), "HEAD")):
            return None
        self.repo.git("revert", "--no-edit", found[0])
        self.ever_reverted.add(found[1])
        return found[1]

    def _commit_of(self, names, tip):
        """One of these changes, with the latest commit that made it, if that made nothing else."""
        if not names:
            return None
        name = self.random.choice(sorted(names))
        log = self.repo.git("log", "-1", "--no-merges", "--diff-filter=A", "--format=%H %s", tip, "--", name)
        sha, _, subject = log.partition(" ")
        return (sha, name) if subject == f"{self.types[name]}: {name}" else None

    def _other(self):
        others = [name for name in self.released if name != self.branch]
        return self.random.choice(others) if others else None

    def _other_with_news(self):
        other = self._other()
        return other if other and self.repo.git("rev-list", "-1", f"..{other}") else None

    def _took(self, other):
        self.released[self.branch] |= self.released[other]
        return other

    def _settle(self, *command):
        """Only the manifest can conflict, and the higher version wins."""
        if self.repo.run("git", *command).code:
            versions = re.findall(r'"version": "(.+)"', self.repo.read("package.json"))
            self.repo.write({"package.json": package_json("app", max(versions, key=Version))})
            self.repo.git("add", "-A")
