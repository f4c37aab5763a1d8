"""The cells of a curve's grid. A template's loop over all 168 would take a third of the page's time."""

from html import escape

from django import template
from django.utils.safestring import SafeString

from portal.member.editor.sheet import Cell

register = template.Library()


@register.simple_tag
def grid_rows(rows: list[list[Cell]], editable: bool) -> SafeString:
    return SafeString("\n".join(_row(hour, cells, editable) for hour, cells in enumerate(rows)))


def _row(hour: int, cells: list[Cell], editable: bool) -> str:
    heading = f'<th scope="row">{hour:02}<span class="wide-only">:00</span></th>'
    return f"<tr>{heading}{''.join(map(_input if editable else _figure, cells))}</tr>"


def _input(cell: Cell) -> str:
    state = ' aria-invalid="true"' if cell.invalid else ""
    return (
        f'<td data-slot="{cell.slot}"><input name="h{cell.slot}" value="{escape(cell.text)}" inputmode="decimal" '
        f'enterkeyhint="next" aria-label="{escape(cell.label)}"{state}></td>'
    )


def _figure(cell: Cell) -> str:
    before = f"<del>{escape(cell.before)}</del> " if cell.before else ""
    return f'<td data-slot="{cell.slot}">{before}<span>{escape(cell.text)}</span></td>'
