"""The pages as one manual: links lead to a heading, and no page, claim or command is left out."""

import re

import pytest

from exactobs.model.kinds import KINDS
from tests.support import ROOT, run

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(DOCS.glob("*.md"))]


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text("utf-8"), flags=re.MULTILINE | re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def first_column(page):
    cells = re.findall(r"^\| (.*?) \|", prose(page), re.MULTILINE)
    return set(re.findall(r"`([\w-]+)", " ".join(cells)))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_anchors_name_a_heading(page):
    for file, anchor in re.findall(r"\]\(([\w./-]*)#([\w-]+)\)", prose(page)):
        assert anchor in anchors(page.parent / file if file else page), (file, anchor)


def test_the_readme_lists_every_page_once():
    tables = prose(ROOT / "README.md").partition("## Documentation")[2]
    pages = {page.name for page in DOCS.glob("*.md")} - {"index.md", "contributing.md"}
    assert sorted(re.findall(r"\(docs/([\w-]+\.md)\)", tables)) == sorted(pages)


@pytest.mark.parametrize("name", ["claims.md", "certificates.md"])
def test_every_kind_of_claim_has_a_row(name):
    assert set(KINDS) <= first_column(DOCS / name)


def test_every_command_has_a_row():
    listed = run("--help").stdout.partition("Commands:")[2]
    commands = set(re.findall(r"^  (\w+)", listed, re.MULTILINE))
    assert "certify" in commands
    assert commands <= first_column(DOCS / "commands.md")
