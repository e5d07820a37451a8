"""Sphinx settings. `make docs` builds the site in build/docs."""

import re
from pathlib import Path

import exactobs

DOCS = Path(__file__).parent

project = "exactobs"
release = exactobs.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "numpydoc"]
html_title = f"exactobs {release}"
html_show_copyright = False
html_theme_options = {"page_width": "1200px", "body_max_width": "none"}
default_role = "py:obj"
myst_heading_anchors = 4
autodoc_typehints = "none"
autodoc_member_order = "bysource"
numpydoc_show_class_members = False


def with_links_of_the_site(text: str) -> str:
    """The README and CONTRIBUTING.md lie above docs/, and link to it from there."""
    text = re.sub(r"\[([^\]]+)\]\(notebooks/[^)]*\)", r"\1 (in `notebooks/`)", text)
    return text.replace("](docs/", "](").replace("](CONTRIBUTING.md", "](contributing.md")


def contents(readme: str) -> str:
    """The site has the parts of the README's tables, and their pages in that order."""
    trees = []
    for part in readme.partition("## Documentation")[2].split("\n### ")[1:]:
        caption = part.splitlines()[0]
        pages = "\n".join(re.findall(r"\]\(([\w-]+)\.(?:md|rst)\)", part))
        trees.append(f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{pages}\n```\n")
    return "".join(trees)


def fill_page(app, name, source):
    """Two pages are made of the files that a reader of the repository sees first."""
    if name == "index":
        source[0] = with_links_of_the_site((DOCS.parent / "README.md").read_text("utf-8"))
        source[0] += contents(source[0])
    elif name == "contributing":
        source[0] = with_links_of_the_site((DOCS.parent / "CONTRIBUTING.md").read_text("utf-8"))


def setup(app):
    app.connect("source-read", fill_page)
