"""Files for the readers of other tools' settings, which need no repository."""

import json

from semrel.ecosystems.files import Files


class MemoryFiles(Files):
    def __init__(self, contents):
        texts = {path: json.dumps(c, indent=2) if isinstance(c, dict) else c for path, c in contents.items()}
        super().__init__({path: c.encode() if isinstance(c, str) else c for path, c in texts.items()})

    def read(self, path):
        return self.paths.get(path)

    def resolve(self, path):
        return path
