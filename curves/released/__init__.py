"""Keeps programs working that import a module or a name from where an earlier release had it.

It lives in the lowest app because each of the three needs it. The project's own code always uses the present names.
"""
