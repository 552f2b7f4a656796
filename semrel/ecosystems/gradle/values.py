"""Follows an expression in a script to the place where its value is written."""

import re
from collections.abc import Iterator

from semrel.ecosystems.gradle.build import Expression, Module, expressions
from semrel.ecosystems.model import Place, place_at
from semrel.formats.templates import DERIVED, TemplateDocument

_MOST_STEPS = 200
_LONGEST = 1000
_CONVERSION = (
    r"(?: ?as (?:String|Int|int|Integer)\??|!!|\??\.(?:toString|toInt|toInteger|trim|get|getOrNull)\(\)"
    r"|\.(?:orNull|requiredVersion))$"
)
_WRAPPED = r"(?:Integer\.(?:parseInt|valueOf)|String\.valueOf|extra|\.set)?\((.*)\)"
_BY_NAME = r"(?!System\.)[\w.]*?(?:(?:[pP]rop(?:erty|erties)?|\bget)\(§(\d+)\)|\[§(\d+)\])"
_FILE = (
    r"(?:new )?[\w.]*[fF]ile\((?:[\w.]+,)?§(\d+)\)\.(?:text|(?:readText|getText|readLines\(\)\.first)\(\))"
)
_CATALOG = r"(?:rootProject\.|project\.)?libs\.versions\.([\w.]+?)(?:\.asProvider\(\))?"
_OWNER = r"^(?:(?:rootProject|project|parent|ext|extra|properties|this)\.)+"
_INTERPOLATION = r"\$\{([^{}]+)\}|\$([A-Za-z_]\w*(?:\.[A-Za-z_]\w*)*)"
_WHOLE = r"v?[0-9]+\.[0-9]"
_CHOICE = r"if\((.*?)\)(?![.)&|=!])(.+?) ?\belse ?(.+)|(.+?)\?(?![.:])([^?:]+):(.+)"
_OVERRIDE = r"hasProperty|findProperty|getenv"
_OWN_NAME = r"(?i)(.*\.)?(mod|plugin|project|app|lib|library|base)?[._-]?version"


class Values:
    """`version` is what the project's version is so far, for `versionName version` and its like."""

    def __init__(self, module: Module, version: Place | None = None) -> None:
        self._module = module
        self._version = version
        self._steps = 0

    def of(self, expression: Expression) -> Place | None:
        shape = expression.shape
        if expression.key[1] == "mavenPublishing.coordinates":
            shape = _split(shape[1:-1].removesuffix(","), ",")[-1].removeprefix("version=")
        return self._of(shape, expression.literals)

    def _of(self, shape: str, literals: list[Place]) -> Place | None:
        self._steps += 1
        if self._steps > _MOST_STEPS or len(shape) > _LONGEST:
            return None
        # What the command line may override is still the version of a plain build.
        default = re.fullmatch(r"(.*)\.(?:getOrElse|orElse)\((§\d+)\)", shape)
        if len(choices := default.groups() if default else _split(shape, "?:")) > 1:
            return next(filter(None, (self._of(choice, literals) for choice in choices)), None)
        if (found := re.fullmatch(_CHOICE, shape)) and _is_balanced(
            parts := list(filter(None, found.groups()))
        ):
            return self._either(parts[0], [self._of(branch, literals) for branch in parts[1:]])
        if len(terms := _split(shape, "+")) > 1:
            return self._sum(terms, literals)
        if (plain := re.sub(_CONVERSION, "", shape)) != shape:
            return self._of(plain, literals)
        if found := re.fullmatch(r"§(\d+)", shape):
            place = literals[int(found[1])]
            return self._template(place.text) if "$" in place.text else place
        if found := re.fullmatch(_BY_NAME, shape):
            return self._named(literals[int(found[1] or found[2])].text)
        if found := re.fullmatch(_FILE, shape):
            paths = self._module.paths_of(literals[int(found[1])].text)
            return place_at(self._module.build.files.document(paths[0], "text"), "version") if paths else None
        if found := re.fullmatch(_CATALOG, shape):
            return self._in_catalog(found[1])
        if re.fullmatch(r"[\w.]+", shape):
            return self._named(re.sub(_OWNER, "", shape))
        found = re.fullmatch(_WRAPPED, shape)
        return self._of(found[1], literals) if found else None

    def _either(self, condition: str, branches: list[Place | None]) -> Place | None:
        """Both branches start from one place, or one is what the command line may give instead."""
        places = set(branches) - {None} if re.search(_OVERRIDE, condition) else set(branches)
        return places.pop() if len(places) == 1 else None

    def _sum(self, terms: list[str], literals: list[Place]) -> Place | None:
        """`major + "." + minor`, or a whole version with what only some builds add to it."""
        first = self._of(terms[0], literals)
        texts = [literals[int(t[1:])].text if re.fullmatch(r"§\d+", t) else f"${{{t}}}" for t in terms]
        if first and re.match(_WHOLE, first.text):
            others = [self._of(term, literals) for term in terms[1:] if not term.startswith("§")]
            return None if texts[1].startswith(".") or texts[1][:1].isdigit() else _own([first, *others])
        return self._template("".join(texts)) if "." in texts else None

    def _template(self, text: str) -> Place | None:
        pieces = re.split(_INTERPOLATION, text)
        between = pieces[::3]
        names = [braced or bare for braced, bare in zip(pieces[1::3], pieces[2::3], strict=True)]
        places = [self._interpolated(name) for name in names]
        first = places[0] if places and not between[0] else None
        if first and (between == ["", ""] or (re.match(_WHOLE, first.text) and between[1][:1] != ".")):
            return first if between[1] == "+" else _own(places)
        if not (first and isinstance(home := first.document, TemplateDocument)):
            return None
        variables = [_variable_name(place) for place in places if place and place.document is home]
        if len(variables) < len(names):
            return None
        template = "".join(f"${{{name}}}{after}" for name, after in zip(variables, between[1:], strict=True))
        place = place_at(home, DERIVED, template)
        return place if place and home.shares(place.key, place.text) else None

    def _interpolated(self, code: str) -> Place | None:
        named = re.fullmatch(r"""(?!System)[\w.]*(?:[pP]roperty\(|\[)["']([\w.]+)["'][\])]""", code)
        return self._named(named[1]) if named else self._of(code.replace("§", ""), [])

    def _named(self, name: str) -> Place | None:
        lineage = self._module.lineage
        for script in (script for module in lineage for script in module.scripts):
            if found := expressions(script, "variables", re.escape(name)):
                return self.of(found[0]) if len(found) == 1 else None
        if name == "version" and self._version:
            return self._version
        places = (place_at(module.properties, name) for module in lineage)
        return next(filter(None, places), None) or next(self._elsewhere(name), None)

    def _elsewhere(self, name: str) -> Iterator[Place]:
        """In a properties file that a script loads, or in an object of the build's own plugins."""
        build, (owner, _, last) = self._module.build, name.rpartition(".")
        for module in self._module.lineage:
            for script in module.scripts:
                for file in re.findall(r"""["']([^"'\n]{1,200}\.properties)["']""", script.text):
                    for path in module.paths_of(file):
                        document = build.files.optional(path, "properties")
                        yield from filter(None, [place_at(document, name) or place_at(document, last)])
        declaration = (
            rf"object\s+{re.escape(owner.rpartition('.')[2])}\b" if owner else rf"val\s+{re.escape(last)}\b"
        )
        for script in build.logic_with(declaration.encode()):
            if len(found := expressions(script, "variables", re.escape(last))) == 1:
                yield from filter(None, [self.of(found[0])])

    def _in_catalog(self, accessor: str) -> Place | None:
        catalog = self._module.build.catalog
        versions = catalog.get("versions") if catalog else None
        names = [name for name in versions or () if re.sub("[-_]", ".", str(name)) == accessor]
        return place_at(catalog, "versions", names[0]) if names else None


def _own(places: list[Place | None]) -> Place | None:
    """Of two versions in one text, as in `$minecraft_version-$mod_version`, the name must tell."""
    versions = [places[0], *(place for place in places[1:] if place and re.match(_WHOLE, place.text))]
    named = [place for place in versions if place and re.fullmatch(_OWN_NAME, _variable_name(place))]
    return versions[0] if len(versions) == 1 else named[0] if len(named) == 1 else None


def _is_balanced(parts: list[str]) -> bool:
    return all(part.count("(") == part.count(")") for part in parts)


def _variable_name(place: Place) -> str:
    return str(place.key[1] if place.key[0] == "variables" and len(place.key) > 1 else place.key[0])


def _split(shape: str, operator: str) -> list[str]:
    """At an operator that no bracket encloses."""
    depth, start, pieces = 0, 0, []
    for found in re.finditer(rf"[(\[]|[)\]]|{re.escape(operator)}", shape):
        depth += (found[0] in "([") - (found[0] in ")]")
        if found[0] == operator and not depth:
            pieces.append(shape[start : found.start()])
            start = found.end()
    return [*pieces, shape[start:]]
