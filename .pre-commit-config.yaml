# The same checks as .ci/run, from the same environment.
repos:
  - repo: local
    hooks:
      - id: check
        name: ruff and mypy
        entry: python3 dev.py check
        language: system
        types: [python]
        pass_filenames: false
