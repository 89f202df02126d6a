"""`python -m zicore` is the `zicore` command."""

from zicore.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
