"""Three older interfaces on the same engine: `parser`, `sver` and `legacy`. See docs/library.md."""
