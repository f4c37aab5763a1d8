"""The cells of a curve's grid. A template's loop over all 168 would take a third of the page's time."""

from html import escape

from django import template
from django.utils.safestring import SafeString

from portal.member.editor.sheet import Cell

register = template.Library()


@register.simple_tag
def grid_cells(row: list[Cell], editable: bool) -> SafeString:
    return SafeString("".join(map(_input if editable else _figure, row)))


def _input(cell: Cell) -> str:
    state = ' aria-invalid="true"' if cell.invalid else ""
    return (
        f'<td data-slot="{cell.slot}"><input name="h{cell.slot}" value="{escape(cell.text)}" inputmode="decimal" '
        f'enterkeyhint="next" aria-label="{escape(cell.label)}"{state}></td>'
    )


def _figure(cell: Cell) -> str:
    before = f"<del>{escape(cell.before)}</del> " if cell.before else ""
    return f'<td data-slot="{cell.slot}">{before}<span>{escape(cell.text)}</span></td>'
