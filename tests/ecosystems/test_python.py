import pytest

from tests.support.marked import assert_bumps, new_tags
from tests.support.repo import pyproject

VERSION = '"""Since 1.2.3."""\n__version__ = "<V>"  # was 1.2.3\nOTHER = "1.2.3"\n'
SETUP = "from setuptools import setup\n"


def dynamic(backend, more=""):
    head = f'[build-system]\nbuild-backend = "{backend}"\n'
    return {"pyproject.toml": f'{head}[project]\nname = "my-app"\ndynamic = ["version"]\n{more}\n'}


def hatch(settings):
    return dynamic("hatchling.build", f"[tool.hatch.version]\n{settings}")


def setuptools(setting):
    return dynamic("setuptools.build_meta", f"[tool.setuptools.dynamic]\nversion = {setting}")


STATIC = {"pyproject.toml": pyproject("my-app", "<V>", 'dependencies = ["other==1.2.3"]\n')}
PLACES = {
    "project": STATIC,
    "project and its top module": STATIC | {"src/my_app/__init__.py": VERSION},
    "project and a version module": STATIC | {"my_app/__init__.py": "", "my_app/_version.py": VERSION},
    "project and a constant": STATIC | {"my_app/__init__.py": "", "my_app/version.py": "VERSION = '<V>'\n"},
    "project and a module of another name": STATIC | {"core/__init__.py": VERSION},
    "project beside a computed literal": STATIC | {"my_app/__init__.py": "__version__ = get('1.2.3')\n"},
    "project beside an unrelated literal": STATIC | {"my_app/__init__.py": "__version__ = '0.4'\n"},
    "project beside a vendored module": STATIC
    | {"my_app/__init__.py": "", "my_app/_vendor/six.py": "__version__ = '1.2.3'\n"},
    "poetry": {
        "pyproject.toml": "[tool.poetry]\nname = 'a'\nversion = '<V>'\ndependencies = {b = '1.2.3'}\n"
    },
    "poetry with a namespace": {
        "pyproject.toml": '[tool.poetry]\nname = "a-b"\nversion = "<V>"\npackages = [{include = "a"}]\n',
        "a/__init__.py": "",
        "a/b/__init__.py": VERSION,
    },
    "poetry and project": {"pyproject.toml": pyproject("a", "<V>", '[tool.poetry]\nversion = "<V>"\n')},
    "hatch path": hatch('path = "my_app/about.py"') | {"my_app/about.py": VERSION},
    "hatch pattern": hatch("path = 'meta.txt'\npattern = 'release: (?P<version>.+)'")
    | {"meta.txt": "api: 1.2.3\nrelease: <V>\n"},
    "hatch code": hatch('source = "code"\npath = "v.py"\nexpression = "N"') | {"v.py": 'N = "<V>"\n'},
    "hatch nodejs": hatch('source = "nodejs"') | {"package.json": {"name": "ui", "version": "<V>"}},
    "pdm file": dynamic("pdm.backend", '[tool.pdm.version]\nsource = "file"\npath = "v.py"')
    | {"v.py": VERSION},
    "early pdm": {
        "pyproject.toml": '[build-system]\nbuild-backend = "pdm.pep517.api"\n'
        '[project]\nname = "a"\nversion = {from = "v.py"}\n',
        "v.py": VERSION,
    },
    "flit package": dynamic("flit_core.buildapi") | {"src/my_app/__init__.py": VERSION},
    "flit module": dynamic("flit_core.buildapi", '[tool.flit.module]\nname = "one"') | {"one.py": VERSION},
    "setuptools attr": setuptools('{attr = "my_app.__version__"}') | {"my_app/__init__.py": VERSION},
    "setuptools attr by import": setuptools('{attr = "my_app.__version__"}')
    | {"my_app/__init__.py": "from .meta import __version__\n", "my_app/meta.py": VERSION},
    "setuptools file": setuptools('{file = ["my_app/RELEASE"]}') | {"my_app/RELEASE": "<V>\n"},
    "maturin": dynamic("maturin") | {"Cargo.toml": '[package]\nname = "a"\nversion = "<V>"\n'},
    "maturin with an inherited version": dynamic("maturin", '[tool.maturin]\nmanifest-path = "py/Cargo.toml"')
    | {
        "Cargo.toml": '[workspace]\nmembers = ["py"]\npackage.version = "<V>"\n',
        "py/Cargo.toml": '[package]\nname = "a"\nversion.workspace = true\n',
    },
    "scikit-build": dynamic("scikit_build_core.build", '[tool.scikit-build.metadata.version]\ninput = "v.py"')
    | {"v.py": VERSION},
    "setup.cfg": {"setup.cfg": "[metadata]\r\nname = a\r\nversion = <V>\r\n[x]\r\nversion = 1.2.3\r\n"},
    "setup.cfg attr": {
        "setup.cfg": "[metadata]\nname = a\nversion = attr: a.__version__\n[options]\npackage_dir=\n =x\n",
        "x/a/__init__.py": VERSION,
    },
    "setup.cfg file": {"setup.cfg": "[metadata]\nname = a\nversion = file: VERSION\n", "VERSION": "<V>"},
    "setup.py literal": {
        "setup.py": SETUP + "setup(name='a', version='<V>', install_requires=['b==1.2.3'])\n"
    },
    "setup.py name": {"setup.py": SETUP + "V = '<V>'\nsetup(name='a', version=V)\n"},
    "setup.py import": {
        "setup.py": SETUP + "import a\nsetup(name='a', version=a.__version__)\n",
        "a.py": VERSION,
    },
    "setup.py reading its package": {
        "setup.py": SETUP + "setup(name='a', version=about['__version__'])\n",
        "a/__init__.py": "",
        "a/__version__.py": VERSION,
    },
    "setup.py opening a file": {
        "setup.py": SETUP + "exec(open('lib/deep/version.py').read())\nsetup(name='a', version=get())\n",
        "lib/deep/version.py": VERSION,
    },
    "setup.py opening VERSION": {
        "setup.py": SETUP + "setup(name='a', version=open('VERSION').read())\n",
        "VERSION": "<V>\n",
    },
    "setup.py filling in a literal": {
        "setup.py": SETUP + "setup(name='a', version=open(join(HERE, 'VERSION')).read())\n",
        "a/__init__.py": "__version__ = 'git'\n",
        "VERSION": "<V>\n",
    },
    "setup.py with gathered arguments": {"setup.py": SETUP + "setup(**about)\n", "a/__init__.py": VERSION},
    "uv.lock": STATIC
    | {
        "uv.lock": '[[package]]\nname = "my-app"\nversion = "<V>"\nsource = { editable = "." }\n\n'
        '[[package]]\nname = "other"\nversion = "1.2.3"\nsource = { registry = "https://example.com" }\n'
    },
}


@pytest.mark.parametrize("files", PLACES.values(), ids=PLACES)
def test_only_the_version_changes(repo, files):
    assert_bumps(repo, files)
    assert repo.tags == ["v1.3.0"]


FROM_TAGS = {
    "setuptools-scm": dynamic("setuptools.build_meta", "[tool.setuptools_scm]"),
    "use_scm_version": {"setup.py": SETUP + "setup(name='a', use_scm_version=True)\n"},
    "versioneer": {"setup.py": SETUP + "setup(name='a', version=versioneer.get_version())\n"},
    "hatch-vcs": hatch('source = "vcs"'),
    "pdm": dynamic("pdm.backend", '[tool.pdm.version]\nsource = "scm"'),
    "poetry": {
        "pyproject.toml": '[tool.poetry]\nname = "a"\nversion = "0.1.0"\n'
        "[tool.poetry-dynamic-versioning]\nenable = true\n"
    },
}


@pytest.mark.parametrize("files", FROM_TAGS.values(), ids=FROM_TAGS)
def test_a_version_from_tags_is_released_by_a_tag_alone(repo, files):
    head = repo.commit(files, tags="v1.2.3").commit().head
    assert "computed" not in repo.semrel("status").err
    assert new_tags(repo, "minor") == ["v1.3.0"]
    assert repo.head == head


def test_a_computed_version_is_never_written(repo):
    code = {"v.py": "from build import describe\n__version__ = describe()\n"}
    head = repo.commit(hatch('source = "code"\npath = "v.py"') | code, tags="v1.2.3").commit().head
    assert "computed by code" in repo.semrel("bump", "minor").err
    assert (repo.head, repo.tags) == (head, ["v1.2.3", "v1.3.0"])


def test_the_numbers_that_code_joins_into_the_version_follow_the_tag(repo):
    code = {"v.py": "__version__ = '.'.join(map(str, (1, 2, 3)))\n"}
    repo.commit(hatch('source = "code"\npath = "v.py"') | code, tags="v1.2.3").commit()
    assert "computed by code" in repo.semrel("bump", "minor").err
    assert repo.git("show", "v1.3.0:v.py") == "__version__ = '.'.join(map(str, (1, 3, 0)))"


@pytest.mark.parametrize(
    ("old", "level", "new"),
    [
        ("1.2", "minor", "1.3"),
        ("1.2", "patch", "1.2.1"),
        ("2024.01.09", "patch", "2024.01.10"),
        ("1.2.3", "preminor", "1.3.0rc0"),
        ("1.17.0b1", "release", "1.17.0"),
        ("3.2.0.dev", "auto", "3.2.0"),
        ("0.66b0.dev", "auto", "0.66b0"),
        ("1!2.0.0", "minor", "1!2.1.0"),
    ],
)
def test_a_version_keeps_its_shape(repo, old, level, new):
    assert_bumps(repo, STATIC, level, old=old, new=new)


POETRY = '[tool.poetry]\nname = "a"\nversion = "1.0.0"\n[tool.poetry.dependencies]\n'
LOCKED = '[[package]]\nname = "b"\nversion = "3.0.0"\n'
NEEDS_B = pyproject("a", "1.0.0", 'dependencies = ["b<2"]\n')
UV_LOCK = (
    '[[package]]\nname = "a"\nversion = "1.0.0"\nsource = { editable = "." }\n'
    f'dependencies = [{{ name = "b" }}]\n{LOCKED}source = {{ registry = "https://example.com" }}\n'
)
OVERRIDE = 'manifest.overrides = [{ name = "b" }]\n'


@pytest.mark.parametrize(
    ("files", "rules"),
    [
        ({"setup.cfg": '[metadata]\nname=a\n[options.extras_require]\nt=\n b; \\\n # c\n os_name!="nt"'}, []),
        ({"pyproject.toml": POETRY + 'b = "(>=1,<2 || >=3)"'}, []),
        ({"pyproject.toml": NEEDS_B, "poetry.lock": LOCKED}, ["locked-outside-range"]),
        ({"pyproject.toml": NEEDS_B, "poetry.lock": LOCKED, "uv.lock": ""}, []),
        ({"setup.py": "setup(name='a', install_requires=['b<2'])", "poetry.lock": LOCKED}, []),
        ({"pyproject.toml": NEEDS_B, "uv.lock": UV_LOCK}, ["locked-outside-range"]),
        ({"pyproject.toml": NEEDS_B, "uv.lock": OVERRIDE + UV_LOCK}, []),
        ({"setup.cfg": "[metadata]\nname = a\n[options]\ninstall_requires = b>2,<1\n"}, ["empty-range"]),
        ({"setup.cfg": "[metadata]\nname = a\n[options]\ninstall_requires = b>1; c\n"}, []),
        ({"setup.cfg": "[metadata]\nname = a\n[options]\ninstall_requires = file: needs.txt\n"}, []),
    ],
)
def test_only_ranges_and_locks_that_are_in_force_are_checked(repo, files, rules):
    assert [finding["rule"] for finding in repo.commit(files).findings()] == rules


def test_ranges_in_setup_cfg_follow_their_siblings(repo):
    needs = "[options]\ninstall_requires =\n  b == <V>  # ours\n  z==1.2.3\n[options.extras_require]\nc =\n"
    files = {f"{name}/setup.cfg": f"[metadata]\nname = {name}\nversion = <V>\n" for name in "abc"}
    files["a/setup.cfg"] += needs + '\tc==<V>; os_name != "nt"\n\tb==<V>\n'
    assert_bumps(repo, files)
