from datetime import date

from django.urls import register_converter

from curves.rules.clock import Period

# The days that an address may ask about.
DATES = Period.through(date(2000, 1, 1), date(2099, 12, 31))


class DateConverter:
    regex = r"(?:19|20)[0-9]{2}-[0-9]{2}-[0-9]{2}"

    def to_python(self, value: str) -> date:
        return date.fromisoformat(value)

    def to_url(self, value: date | str) -> str:
        return str(value)


register_converter(DateConverter, "date")
