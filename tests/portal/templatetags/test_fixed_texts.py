from django.template import Context, Template
from django.utils import translation


def test_a_template_follows_the_language_and_its_variables_from_one_rendering_to_the_next():
    template = Template('{% translate "Bonuses" %} {% translate word %}')
    shown = []
    for language, word in [("en", "Price"), ("it", "Price"), ("en", "Curve")]:
        with translation.override(language):
            shown.append(template.render(Context({"word": word})).split())
    assert shown == [["Bonuses", "Price"], ["Bonus", "Prezzo"], ["Bonuses", "Curve"]]
