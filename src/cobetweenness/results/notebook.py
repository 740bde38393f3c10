"""A result as a notebook's table."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape

from .._utils.formatting import number
from ..views.chart import Caption, capitalized

ROWS = 12


def table(caption: Caption, columns: Sequence[str], rows: Iterable[Sequence[str | float]]) -> str:
    def cell(value: str | float) -> str:
        if isinstance(value, str):
            return f'<td style="text-align:left">{escape(value)}</td>'
        return f'<td style="text-align:right">{number(value)}</td>'

    head = "".join(f"<th>{escape(name)}</th>" for name in columns)
    body = "".join(f"<tr>{''.join(map(cell, row))}</tr>" for row in rows)
    title, finding = (escape(capitalized(text)) for text in caption[:2])
    return (  # the classes keep MathJax away from names with dollar signs
        f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{title}</b><br>{finding}</p>'
        f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
        f"<p><small>{escape('; '.join(caption.facts))}</small></p></div>"
    )
