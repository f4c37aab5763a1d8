from django import template

from portal.accounts.second_factor import needs_second_factor

register = template.Library()
register.simple_tag(needs_second_factor, name="is_second_factor_required")
