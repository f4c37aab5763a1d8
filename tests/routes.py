from django.urls import URLResolver, get_resolver


def all_routes(patterns=None, prefix="", namespace=""):
    """Each route of the site: its full name, and its pattern."""
    for each in get_resolver().url_patterns if patterns is None else patterns:
        if isinstance(each, URLResolver):
            inner = f"{namespace}{each.namespace}:" if each.namespace else namespace
            yield from all_routes(each.url_patterns, prefix + str(each.pattern), inner)
        else:
            yield namespace + (each.name or ""), prefix + str(each.pattern)
