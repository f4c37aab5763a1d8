"""Compile the translations, as a build hook or a script, so that installing needs no gettext."""

from pathlib import Path

import polib


def compile_catalogues() -> None:
    for source in Path(__file__).parent.glob("*/LC_MESSAGES/*.po"):
        polib.pofile(str(source)).save_as_mofile(str(source.with_suffix(".mo")))


def get_build_hook() -> type:
    from hatchling.builders.hooks.plugin.interface import BuildHookInterface

    class Translations(BuildHookInterface):
        def initialize(self, version: str, build_data: dict[str, object]) -> None:
            compile_catalogues()

    return Translations


if __name__ == "__main__":
    compile_catalogues()
