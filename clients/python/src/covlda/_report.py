"""A fit's report, in a notebook or as a file."""

import html
import os
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Report:
    """The page report.html. A notebook shows it when it is the last value of a cell."""

    html: str = field(repr=False)

    def save(self, path: "str | os.PathLike[str]") -> None:
        """Writes the page, which needs no other file and no network."""
        Path(path).write_text(self.html, encoding="utf-8")

    def _repr_html_(self) -> str:
        # The frame keeps the page's styles and scripts apart from the notebook's. Without a base of its own,
        # the page's links to its sections would load the notebook into the frame.
        page = self.html.replace("<head>", '<head><base href="about:srcdoc">', 1)
        return (
            '<iframe title="covlda report" sandbox="allow-scripts allow-downloads" '
            f'style="width: 100%; height: 800px; border: 0" srcdoc="{html.escape(page)}"></iframe>'
        )
