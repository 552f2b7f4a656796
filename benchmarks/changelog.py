"""Times `semrel changelog` on histories of 500 and 5,000 releases: python benchmarks/changelog.py"""

import subprocess
import tempfile
from pathlib import Path

from processes import run_semrel

SIZES = (500, 5000)
RUNS = 3


def build(folder: Path, releases: int) -> None:
    """Each release has a feature, a fix and a commit that writes its version."""
    stream = []
    for number in range(releases):
        version = f"1.{number}.0"
        commits = [
            (f"feat: add part {number}", "code.js", f"{number}"),
            (f"fix: mend part {number}", "code.js", f"{number};"),
            (f"chore(release): v{version}", "package.json", f'{{"name": "app", "version": "{version}"}}'),
        ]
        for message, path, text in commits:
            stream += [
                "commit refs/heads/main",
                f"committer A <a@example.com> {1_500_000_000 + len(stream)} +0000",
                f"data {len(message)}\n{message}",
                f"M 644 inline {path}\ndata {len(text)}\n{text}",
            ]
        stream.append(f"reset refs/tags/v{version}\nfrom refs/heads/main\n")
    subprocess.run(["git", "init", "-q", "-b", "main", folder], check=True)
    subprocess.run(
        ["git", "fast-import", "--quiet"], cwd=folder, input="\n".join(stream).encode(), check=True
    )
    for command in (["pack-refs", "--all"], ["reset", "-q", "--hard"]):
        subprocess.run(["git", *command], cwd=folder, check=True)


def main() -> None:
    print("releases  new file  every other entry missing  nothing missing")
    for size in SIZES:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            build(folder, size)
            changelog = folder / "CHANGELOG.md"
            run_semrel(folder, "changelog")
            whole = changelog.read_text()
            assert whole.count("\n## ") == size
            best = []
            for text in ("", "\n## ".join(whole.split("\n## ")[::2]), whole):
                times = []
                for _ in range(RUNS):
                    changelog.write_text(text)
                    times.append(run_semrel(folder, "changelog")[1])
                    assert changelog.read_text() == whole
                best.append(min(times))
            print(f"{size:8}  {best[0]:6.2f} s  {best[1]:23.2f} s  {best[2]:13.2f} s")


if __name__ == "__main__":
    main()
