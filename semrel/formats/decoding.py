"""Bytes to text, and back to the same bytes."""

import codecs
import re
from typing import NamedTuple

from semrel.errors import FileError
from semrel.formats.limits import MAX_BYTES, check_size, out_of_memory

SAVE_AS_UTF8 = "Save it as UTF-8."
LEGACY_BYTE = "[\udc80-\udcff]"

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_BOMS = {
    "utf-8": codecs.BOM_UTF8,
    "utf-32-le": codecs.BOM_UTF32_LE,
    "utf-32-be": codecs.BOM_UTF32_BE,
    "utf-16-le": codecs.BOM_UTF16_LE,
    "utf-16-be": codecs.BOM_UTF16_BE,
}


class Text(NamedTuple):
    """A file's text, without its byte-order mark. `legacy` says that undecodable bytes are in it, escaped."""

    path: str
    text: str
    encoding: str
    bom: bytes
    legacy: bool

    def encode(self, new_text: str) -> bytes:
        """`new_text` as this file would be saved, or FileError if its encoding cannot hold it."""
        if self.legacy and (foreign := self._foreign(new_text)):
            cause = f"is in an unknown code page, so {foreign!r} cannot be written to it"
            raise FileError(self.path, cause, SAVE_AS_UTF8)
        try:
            return self.bom + new_text.encode(self.encoding, _errors(self.encoding))
        except UnicodeEncodeError as error:
            cause = f"is in {self.encoding}, which cannot hold {error.object[error.start]!r}"
            raise FileError(self.path, cause, SAVE_AS_UTF8) from None

    def _foreign(self, new_text: str) -> str:
        """A character that `new_text` adds and that UTF-8 would spell wrongly here, if there is one."""
        non_ascii = len(self.text) - len(self.text.encode("ascii", "ignore"))
        if re.subn(LEGACY_BYTE, "", self.text)[1] * 2 <= non_ascii:
            return ""  # UTF-8 with a few stray bytes.
        added = set(new_text).difference(self.text)
        return min((char for char in added if not char.isascii()), default="")


def decode(path: str, raw: bytes, declared: str = "utf-8") -> Text:
    """Decode `raw`. `declared` is the encoding of a file that shows no other."""
    check_size(path, raw, MAX_BYTES)
    if raw.startswith(b"version https://git-lfs.github.com/spec/"):
        raise FileError(path, "is a Git LFS pointer, not the file itself", "Keep this file out of Git LFS.")
    marked = next((name for name, bom in _BOMS.items() if raw.startswith(bom)), None)
    encoding = marked or _wide_encoding(raw) or declared
    start = 0
    while marked and raw.startswith(_BOMS[marked], start):  # Some tools add a mark on every save.
        start += len(_BOMS[marked])
    try:
        text, legacy = _decode(raw[start:], encoding)
    except UnicodeError:
        cause = f"is binary, or damaged {encoding.upper()} text"
        raise FileError(path, cause, "Restore it, or save it as UTF-8.") from None
    except MemoryError:
        raise out_of_memory(path) from None
    if "\0" in text:
        cause = "is binary, or mixes encodings: it holds a NUL character"
        raise FileError(path, cause, SAVE_AS_UTF8, line_at(text, text.index("\0")))
    return Text(path, text, encoding, raw[:start], legacy)


def readable(text: str, legacy: bool) -> str:
    """`text` as every parser accepts it, with each character at the same offset.

    A lone CR becomes LF, and an undecodable byte becomes its character in Windows-1252.
    """
    if "\r" in text:
        text = re.sub(r"\r(?!\n)", "\n", text)
    if legacy:
        western = bytes(range(0x80, 0x100)).decode("cp1252", "replace")
        text = text.translate(dict(enumerate(western, 0xDC80)))
    return text


def line_at(text: str, offset: int) -> int:
    return 1 + text.count("\n", 0, offset) + text.count("\r", 0, offset) - text.count("\r\n", 0, offset + 1)


def _decode(body: bytes, encoding: str) -> tuple[str, bool]:
    try:
        return body.decode(encoding), False
    except UnicodeDecodeError:
        return body.decode(encoding, _errors(encoding)), True


def _errors(encoding: str) -> str:
    return "strict" if encoding.startswith(("utf-16", "utf-32")) else "surrogateescape"


def _wide_encoding(raw: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark: the one, if any, in which the start is mostly printable ASCII."""
    head = raw[:4096]
    if b"\0" not in head:
        return None
    for name in list(_BOMS)[1:]:
        text = head.decode(name, "replace")
        plain = sum(" " <= char <= "~" or char in "\t\r\n" for char in text)
        if plain * 3 > len(text) and not re.search("[\0-\x08]", text):
            return name
    return None
