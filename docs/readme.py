"""Write README.md, and its picture, from nbs/index.ipynb. Run it from the project's root."""

import posixpath
import re
from pathlib import Path

import nbformat
from nbconvert import MarkdownExporter

PICTURE = "docs/spanner.png"


def from_root(link: re.Match[str]) -> str:
    """A link relative to nbs/, as seen from the root."""
    target = PICTURE if link[1].endswith(".png") else posixpath.normpath(f"nbs/{link[1]}")
    return f"]({target})"


def main() -> None:
    notebook = nbformat.read("nbs/index.ipynb", as_version=4)
    notebook.metadata["language_info"] = {"name": "python"}
    text, resources = MarkdownExporter().from_notebook_node(notebook)
    (picture,) = resources["outputs"].values()
    Path(PICTURE).write_bytes(picture)
    text = re.sub(r"\]\((?!https?:)([^)]+)\)", from_root, text).replace(
        "![png]", "![A spanner of 1,000 points]"
    )
    text = re.sub(r"\n{3,}", "\n\n", re.sub(r" +\n", "\n", text))
    notice = "<!-- Generated from nbs/index.ipynb by `make export`. -->\n\n"
    Path("README.md").write_text(notice + text, encoding="utf-8")


if __name__ == "__main__":
    main()
