"""The book. Sphinx reads the notebooks with their stored outputs, from the project's root."""

import json
import re
from pathlib import Path
from typing import Any

CHAPTERS = {
    "01_preliminaries": "1. Preliminaries",
    "02_framework": "2. The framework",
    "03_sparse": "3. Sparse spanners",
    "04_fast": "4. The fast construction",
    "05_fine": "5. The fine construction",
    "06_oracles": "6. Oracles",
    "07_lower_bound": "7. The lower bound",
    "08_tuned": "8. The tuned method",
    "09_practice": "9. Builders",
    "10_files": "10. Files",
    "11_appendix": "11. Appendix",
    "12_guides": "12. Guides",
    "00_toolbox": "Toolbox",
}

project = html_title = "light_spanners"
author = "the light_spanners maintainers, after the paper by Hung Le and Shay Solomon"
root_doc = "nbs/index"
include_patterns = ["nbs/index.ipynb", "nbs/*/*.ipynb", "docs/*.md", "docs/*.rst"]
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx-mathjax-offline"]
myst_enable_extensions = ["dollarmath"]
nb_execution_mode = "off"
nb_render_markdown_format = "myst"
autodoc_typehints = "none"
napoleon_use_ivar = True
html_theme = "sphinx_book_theme"
html_theme_options = {"use_download_button": False}
html_show_copyright = html_copy_source = False
html_static_path = ["book.css"]
html_css_files = ["book.css"]


def _contents() -> str:
    pages = {title: f"{folder}/*" for folder, title in CHAPTERS.items()} | {"Look-up pages": "../docs/*"}
    return "\n".join(
        f"```{{toctree}}\n:hidden:\n:glob:\n:caption: {title}\n\n{glob}\n```" for title, glob in pages.items()
    )


def _for_readers(app: Any, name: str, source: list[str]) -> None:
    """Drop nbdev's directives and hidden cells, and give the first page the table of contents."""
    if not name.startswith("nbs/"):
        return
    notebook = json.loads(source[0])
    notebook["cells"] = [
        cell for cell in notebook["cells"] if not re.match(r"# ?\| hide", "".join(cell["source"]))
    ]
    notebook["metadata"]["language_info"] = {"name": "python"}
    for cell in notebook["cells"]:
        cell["source"] = [line for line in cell["source"] if not re.match(r"# ?\|", line)]
    if name == root_doc:
        notebook["cells"].append(
            {"cell_type": "markdown", "id": "contents", "metadata": {}, "source": _contents()}
        )
    source[0] = json.dumps(notebook)


def _front_door(app: Any, error: Exception | None) -> None:
    Path(app.outdir, "index.html").write_text(
        f'<meta http-equiv="refresh" content="0; url={root_doc}.html">\n'
    )


def setup(app: Any) -> None:
    app.connect("source-read", _for_readers)
    app.connect("build-finished", _front_door)
