"""The tutorial's notebook, which is made from its page, and a way to run it without Jupyter."""

import ast
import doctest
import re

from tests.browser import ROOT

PAGE = ROOT / "docs" / "tutorial.md"
NOTEBOOK = PAGE.with_suffix(".ipynb")


def notebook():
    """The page's text and code as cells. The notebook draws its figures and results itself."""
    text = re.sub(r"!\[.*\]\(.*\)\n+", "", PAGE.read_text(encoding="utf-8"))
    cells = []
    for place, part in enumerate(re.split(r"```pycon\n(.*?)```\n", text, flags=re.DOTALL)):
        if place % 2:
            source = ""
            for example in doctest.DocTestParser().get_examples(part):
                source += example.source
                if example.want:  # a cell shows only its last value
                    cells.append(_code(source))
                    source = ""
            cells += [_code(source)] if source else []
        elif part.strip():
            cells.append({"cell_type": "markdown", "source": _lines(part)})
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return {
        "cells": [cell | {"id": f"cell-{n}", "metadata": {}} for n, cell in enumerate(cells)],
        "metadata": {"kernelspec": kernel},
        "nbformat": 4,
        "nbformat_minor": 5,
    }


def _lines(text):
    return text.strip().splitlines(keepends=True)


def _code(source):
    source = re.sub(r"(?m)^(import .*\n)(?!import)", r"\1\n", source)  # as ruff formats it
    return {"cell_type": "code", "execution_count": None, "outputs": [], "source": _lines(source)}


def shown_by(notebook):
    """Run the cells in order, and yield each value that a notebook would show."""
    names = {}
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            code = ast.parse("".join(cell["source"]))
            last = code.body.pop() if isinstance(code.body[-1], ast.Expr) else None
            exec(compile(code, cell["id"], "exec"), names)
            if last and (value := eval(ast.unparse(last), names)) is not None:
                yield value
