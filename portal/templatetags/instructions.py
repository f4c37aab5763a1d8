from django import template

from curves.planning.instructions import instruction_of

register = template.Library()
register.filter(instruction_of)
