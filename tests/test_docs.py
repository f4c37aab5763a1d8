import re
from pathlib import Path

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MODULE = re.compile(r"`((?:portal|billing|curves|static|tests)[./][a-z_./]+)(?:\.[A-Z]\w+)?`")


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        yield (page.parent / path).resolve() if path else page, anchor


def test_every_link_and_picture_leads_somewhere():
    broken = [
        f"{page.name}: {target.name}#{anchor}"
        for page in PAGES
        for target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]
    assert not broken


def test_the_readme_leads_to_every_page():
    readme, *others = PAGES
    assert set(others) <= {target for target, _anchor in links(readme)}


def test_every_module_that_the_docs_name_exists():
    names = {name for page in PAGES for name in MODULE.findall(page.read_text())} - {"curves.csv", "curves.xlsx"}
    paths = {name: ROOT / (name if "/" in name else name.replace(".", "/")) for name in names}
    assert not [name for name, path in paths.items() if not (path.exists() or path.with_suffix(".py").exists())]
