"""Run Sphinx on the prepared pages."""

import base64
import hashlib
import json
import logging
import shutil
import sys
import warnings
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.errors import SphinxError
from sphinx.util.docutils import docutils_namespace, patch_docutils

from course_lib._version import __version__

from .rules import replies_script

SETTINGS = {
    "project": "Lattice Course",
    "release": __version__,
    "extensions": ["myst_nb"],
    "nb_execution_mode": "off",
    "nb_merge_streams": True,
    "myst_enable_extensions": ["dollarmath", "strikethrough"],
    "myst_dmath_double_inline": True,
    "myst_dmath_allow_labels": False,
    "myst_heading_anchors": 4,
    "myst_heading_slug_func": f"{__name__}.jupyter_anchor",
    "mathjax_path": "mathjax/tex-svg-full.js",
    # The menu offers renderers and speech that would have to be fetched.
    "mathjax3_config": {"options": {"enableMenu": False}},
    "html_theme": "furo",
    "html_title": "Lattice Course",
    # Two of these files take the place of Sphinx's own search scripts.
    "html_static_path": [str(Path(__file__).with_name("static"))],
    "html_css_files": ["course.css"],
    "html_js_files": [
        (None, {"body": replies_script()}),
        "page.js",
        *((f"{name}.js", {"defer": "defer"}) for name in ("labs", "marking", "tally", "answers")),
    ],
    "html_copy_source": False,
    "html_show_copyright": False,
    "html_use_index": False,
    "html_scaled_image_link": False,
}


class _WriteErrors(logging.Handler):
    """When Sphinx cannot write a file, it only warns, and leaves the file cut short."""

    def __init__(self) -> None:
        super().__init__()
        self.errors: list[OSError] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.errors += [argument for argument in record.args or () if isinstance(argument, OSError)]


def build_html(pages: Path, html: Path) -> None:
    """Build the site in `html`."""
    (pages / "conf.py").write_text(
        "".join(f"{name} = {value!r}\n" for name, value in SETTINGS.items()), encoding="utf-8"
    )
    unwritten = _WriteErrors()
    try:
        with patch_docutils(pages), docutils_namespace(), warnings.catch_warnings():
            # Sphinx's notices to its extensions' authors are nothing that a teacher can act on.
            warnings.filterwarnings("ignore", module="myst_parser|myst_nb|furo")
            app = Sphinx(pages, pages, html, html.with_name("trees"), "html", status=None, warning=sys.stderr)
            logging.getLogger("sphinx").addHandler(unwritten)
            app.set_html_assets_policy("always")  # a page's only formula may be in raw HTML
            app.connect("doctree-resolved", _describe_pictures)
            app.connect("doctree-resolved", _keep_formulas_as_written)
            app.build()
    except SphinxError as error:
        raise ValueError(f"Sphinx could not build the site: {error}") from error
    if unwritten.errors:
        raise unwritten.errors[0]
    shutil.rmtree(html / "_sources", ignore_errors=True)


def jupyter_anchor(heading: str) -> str:
    """The name by which a link in JupyterLab reaches a heading."""
    return heading.replace(" ", "-")


def _describe_pictures(app: Sphinx, tree: nodes.document, page: str) -> None:
    """myst-nb drops an output's alt text, but names its file by the SHA-256 of the picture."""
    source = Path(app.env.doc2path(page))
    if source.suffix != ".ipynb":
        return
    descriptions = {}
    for cell in json.loads(source.read_text(encoding="utf-8"))["cells"]:
        for output in cell.get("outputs", []):
            if alt := output.get("metadata", {}).get("image/png", {}).get("alt"):
                picture = base64.b64decode("".join(output["data"]["image/png"]))
                descriptions[hashlib.sha256(picture).hexdigest()] = alt
    for image in tree.findall(nodes.image):
        if alt := descriptions.get(Path(image["uri"]).stem):
            image["alt"] = alt


def _keep_formulas_as_written(app: Sphinx, tree: nodes.document, page: str) -> None:
    r"""Sphinx would wrap a formula of several lines in `split`, where \tag is an error."""
    for formula in tree.findall(nodes.math_block):
        formula[:] = [nodes.Text(rf"\[{formula.astext()}\]")]
        formula["nowrap"] = formula["no-wrap"] = True  # renamed in Sphinx 8.2
