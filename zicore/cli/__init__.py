"""The `zicore` command. Results go to stdout and notes to stderr; a refusal exits with 2."""

import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from zicore.cli.parser import build_parser
from zicore.errors import ZicoreError


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8")  # a redirected stream on Windows is not
    options = build_parser().parse_args(arguments)
    try:
        # Only now is the engine imported, so that help and mistakes in the flags come at once.
        module, function = options.handler.split(".")
        getattr(import_module(f"zicore.cli.{module}"), function)(options)
        sys.stdout.flush()
    except BrokenPipeError:  # the reader has seen enough, as `head` has
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except ZicoreError as error:
        return _refuse(str(error))
    except OSError as error:
        return _refuse(
            f"Cannot use {error.filename or 'the file'}: {error.strerror or error}. Check the path."
        )
    except MemoryError:
        return _refuse("The memory ran out. Use a part of the network, or fewer blocks.")
    except KeyboardInterrupt:
        return 130
    return 0


def _refuse(message: str) -> int:
    print(f"zicore: {message}", file=sys.stderr)
    return 2
