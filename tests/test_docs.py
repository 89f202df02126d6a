"""The manual's examples run, its links lead somewhere, and it names all that is public."""

import doctest
import inspect
import re

import pytest

import zicore
from tests.browser import ROOT
from zicore.cli.parser import build_parser

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]


def text(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def in_code(name):
    """Every word that stands between backticks."""
    return set(re.findall(r"[\w-]+", " ".join(re.findall(r"`([^`\n]+)`", text(name)))))


def with_examples():
    """The tutorial has tests of its own."""
    for page in PAGES:
        if ">>> " in page.read_text(encoding="utf-8") and page.name != "tutorial.md":
            quick = page.name in ("README.md", "api.md")
            yield pytest.param(page, id=page.name, marks=() if quick else pytest.mark.slow)


@pytest.mark.parametrize("page", list(with_examples()))
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    failed, tried = doctest.testfile(
        str(page),
        module_relative=False,
        optionflags=doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS,
        encoding="utf-8",
    )
    assert tried > 0
    assert failed == 0


def members_of(public_class):
    """Its members by name, but for the fields whose docstring begins with "Internal"."""
    names, internal = set(), set()
    for kind in public_class.__mro__:
        if kind.__module__.startswith("zicore"):
            names |= {*inspect.get_annotations(kind), *vars(kind)}
            internal |= set(re.findall(r'(\w+): .*\n +"""Internal', inspect.getsource(kind)))
    return {name: getattr(public_class, name, None) for name in names - internal}


def test_the_reference_names_the_whole_public_surface():
    public = set(zicore.__all__)
    for thing in (getattr(zicore, name) for name in zicore.__all__):
        for name, member in (members_of(thing) if inspect.isclass(thing) else {"": thing}).items():
            if not name.startswith("_"):
                public.add(name)
                if inspect.isfunction(member) or inspect.ismethod(member):
                    public |= set(inspect.signature(member).parameters)
    assert public - {"", "self"} - in_code("api.md") - in_code("formats.md") == set()


def test_the_manual_names_every_command_and_flag():
    commands = build_parser()._subparsers._group_actions[0].choices
    named = in_code("commands.md")
    named |= {"--" + option.replace("_", "-") for option in in_code("formats.md")}
    flags = {
        action.option_strings[0]
        for command in commands.values()
        for action in command._actions
        if action.option_strings
    }
    assert (set(commands) | flags) - named == {"-h"}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for link in re.findall(r"\]\((?!http)([^)]+)\)", page.read_text(encoding="utf-8")):
        file, _, anchor = link.partition("#")
        target = page.parent / (file or page.name)
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.+)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [title.lower().replace(" ", "-") for title in headings], link
