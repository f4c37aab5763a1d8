"""Finding XML elements by name, whatever their namespace and letter case."""

from lxml.etree import _Element as Element

__all__ = ["Element", "attributes_of", "children", "line_of", "name_of", "text_of"]


def name_of(element: Element) -> str:
    return str(element.tag).rpartition("}")[2].lower()


def line_of(element: Element) -> int:
    return line if isinstance(line := element.sourceline, int) else 0


def children(parent: Element, *names: str) -> list[Element]:
    return [child for child in parent if name_of(child) in names]


def text_of(parent: Element, name: str) -> str:
    """Of the first element of that name, at any depth; empty if there is none."""
    return next(((each.text or "").strip() for each in parent.iter() if name_of(each) == name), "")


def attributes_of(element: Element) -> dict[str, str]:
    return {str(key).lower(): str(text).strip() for key, text in element.items()}
