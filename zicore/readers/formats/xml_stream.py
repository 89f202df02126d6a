"""Walks through XML without expanding entities and without keeping the whole tree."""

import io
from collections.abc import Iterator
from xml.etree.ElementTree import Element, TreeBuilder

from defusedxml.ElementTree import DefusedXMLParser, iterparse

from zicore.readers import limits
from zicore.readers.causes import parsing


def elements(data: bytes, wanted: set[str]) -> Iterator[tuple[Element, list[Element]]]:
    """Each wanted element once it is complete, with its ancestors. Tags lose their namespace."""
    parser = DefusedXMLParser(target=TreeBuilder(), encoding="utf-8")
    ancestors: list[Element] = []
    with parsing("XML"):
        for event, element in iterparse(io.BytesIO(data.lstrip()), ("start", "end"), parser):
            if event == "start":
                element.tag = element.tag.rpartition("}")[2]
                ancestors.append(element)
                limits.check_limit(len(ancestors), limits.MAX_DEPTH, "levels of nesting")
                continue
            ancestors.pop()
            if element.tag in wanted and ancestors:
                yield element, ancestors
                element.clear()
