# semrel checks itself with the code of this checkout, so commit with its environment on PATH.
repos:
  - repo: local
    hooks:
      - id: semrel-check
        name: semrel check
        entry: semrel-hook
        language: system
        pass_filenames: false
        files: (^|/)(pyproject\.toml|package\.json|semrel/__init__\.py)$
