import re
import shutil
from html.parser import HTMLParser
from pathlib import Path

import polib
import pytest
from django.core.management import call_command
from django.template.base import Lexer, TokenType

from tests.services import program

ROOT = Path(__file__).parent.parent
CATALOGUE = "portal/locale/it/LC_MESSAGES/django.po"

# %(name)s for Python and templates, {name} for scripts, and markup.
PLACEHOLDER = re.compile(r"%\(\w+\)\w|%[sd]|\{\w+\}|</?\w+[^>]*>")

# The words of docs/glossary.md, each with the synonyms that must not take its place.
SYNONYMS = {
    "attendibile": r"affidabil[ei]",
    "bonus": r"premi|premio",
    "bonus di programmazione": r"bonus di pianificazione",
    "conguaglio": r"true-up|aggiustament[oi]",
    "consorziato": r"membr[oi]|soci|socio",
    "contatore": r"misurator[ei]",
    "curva dei consumi": r"curv[ae] di (?:carico|consumo|prelievo)",
    "fascia": r"band[ae] orari[ae]",
    "fuori punta": r"fuori picco|ore vuote",
    "misura": r"letture|(?<!sola )lettura",
    "misure mancanti": r"buc(?:o|hi)|lacun[ae]",
    "nota di credito": r"not[ae] (?:a credito|di accredito)",
    "punto di prelievo": r"punt[oi] di (?:consegna|consumo|fornitura)",
    "responsabile del consorzio": r"funzionari|funzionario",
    "scostamento": r"deviazion[ei]|scarto",
    "telelettura": r"telemetria|telemisura",
}

# What reads the same in both languages: names, units, formats and keys.
INTERNATIONAL = {"Orobie", "kW", "kWh", "MWh", "Smc", "kvarh", "Excel", "Zip", "openapi.json", "Ctrl"}

# The command line speaks only English.
FOR_THE_TERMINAL = {ROOT / "templates/imports/preview.txt"}


@pytest.fixture(scope="module")
def translations():
    """Each English text with its Italian, a plural's two forms apart."""
    pairs = []
    for entry in polib.pofile(ROOT / CATALOGUE).translated_entries():
        if entry.msgid_plural:
            pairs += [(entry.msgid, entry.msgstr_plural[0]), (entry.msgid_plural, entry.msgstr_plural[1])]
        else:
            pairs.append((entry.msgid, entry.msgstr))
    return pairs


def test_every_string_has_its_italian_and_none_is_fuzzy(tmp_path, monkeypatch, settings):
    program("xgettext", why="it collects the strings to translate")
    for folder in ("portal", "billing", "curves", "templates"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__"))
    monkeypatch.chdir(tmp_path)
    settings.LOCALE_PATHS = [tmp_path / "portal/locale"]
    call_command("makemessages", locale=["it"], no_obsolete=True, verbosity=0)
    assert [entry.msgid for entry in polib.pofile(CATALOGUE) if entry.fuzzy or not entry.translated()] == []


def test_the_italian_keeps_every_placeholder_and_tag(translations):
    differing = [
        (english, italian)
        for english, italian in translations
        if set(PLACEHOLDER.findall(english)) != set(PLACEHOLDER.findall(italian))
    ]
    assert differing == []


@pytest.mark.parametrize("word", SYNONYMS)
def test_the_italian_has_one_word_for_each_thing(translations, word):
    synonym = re.compile(rf"\b(?:{SYNONYMS[word]})\b", re.IGNORECASE)
    assert [italian for _, italian in translations if synonym.search(PLACEHOLDER.sub("", italian))] == []


@pytest.mark.parametrize(
    ("english_word", "italian_word"),
    [
        ("deviating hours?", "scostamento"),
        ("programming bonus", "bonus di programmazione"),
        ("regularity bonus", "bonus di regolarità"),
        ("true-ups?", "conguagli"),
        ("credit notes?", "not[ae] di credito"),
        ("price plans?", "pian[oi]"),
    ],
)
def test_the_trades_words_are_used_wherever_the_english_has_them(translations, english_word, italian_word):
    lacking = [
        italian
        for english, italian in translations
        if re.search(rf"\b{english_word}\b", english, re.IGNORECASE)
        and not re.search(italian_word, italian, re.IGNORECASE)
    ]
    assert lacking == []


class ShownText(HTMLParser):
    """What a page shows or reads aloud, but for code and the names of icons."""

    def __init__(self, html):
        super().__init__()
        self.parts, self.is_unread = [], False
        self.feed(html)
        self.close()

    def handle_starttag(self, tag, attrs):
        self.is_unread = tag in {"code", "script", "style"} or "material-symbols" in (dict(attrs).get("class") or "")
        self.parts += [
            value for name, value in attrs if value and name in {"alt", "aria-label", "placeholder", "title"}
        ]

    def handle_endtag(self, tag):
        self.is_unread = False

    def handle_data(self, data):
        if not self.is_unread:
            self.parts.append(data)


def literal_words(template):
    """The words that no translation reaches. Capitals alone, such as PDF, are not a word."""
    literal, is_skipped = [], False
    for token in Lexer(template).tokenize():
        if token.token_type is TokenType.BLOCK:
            tag = token.contents.split()[0]
            if tag.removeprefix("end") in {"blocktranslate", "comment"}:
                is_skipped = not tag.startswith("end")
        elif token.token_type is TokenType.TEXT and not is_skipped:
            literal.append(token.contents)
    words = re.findall(r"[A-Za-z]{2,}(?:\.[a-z]+)?", " ".join(ShownText(" ".join(literal)).parts))
    return [word for word in words if not word.isupper() and word not in INTERNATIONAL]


def test_literal_words_are_found_in_text_and_in_labels():
    template = """
        <nav class="tabs" aria-label="Pages">{% translate "Week" %} {{ energy }} kWh, PDF {# A remark #}</nav>
        {% blocktranslate %}Due on {{ day }}{% endblocktranslate %} {% if late %}<b>Overdue</b>{% endif %}
    """
    assert literal_words(template) == ["Pages", "Overdue"]


def test_no_template_shows_words_that_escape_translation():
    templates = set(ROOT.glob("templates/**/*.*")) - FOR_THE_TERMINAL
    assert templates
    assert [(str(path), words) for path in sorted(templates) if (words := literal_words(path.read_text()))] == []
