"""Django's `translate`, which renders a fixed text once for each catalogue. A page has a hundred or more of them."""

from django.template import Context, Node
from django.template.base import FilterExpression, Parser, Token
from django.templatetags.i18n import TranslateNode, do_translate
from django.utils.translation.trans_real import catalog


def translate(parser: Parser, token: Token) -> Node:
    node = do_translate(parser, token)
    is_fixed = not node.asvar and _is_literal(node.filter_expression) and _is_literal(node.message_context)
    return _FixedText(node) if is_fixed else node


def _is_literal(expression: FilterExpression | None) -> bool:
    return expression is None or (not expression.filters and getattr(expression.var, "lookups", None) is None)


class _FixedText(Node):
    def __init__(self, node: TranslateNode) -> None:
        self.node = node
        # Not by language, which would outlive a reload of the translations.
        self.rendered: dict[tuple[object, bool], str] = {}

    def render(self, context: Context) -> str:
        if (key := (catalog(), context.autoescape)) not in self.rendered:
            self.rendered[key] = self.node.render(context)
        return self.rendered[key]
