"""The base class that gives every result its repr, notebook table, picture, page and pickle."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Sequence
from html import escape
from importlib import import_module
from typing import Any, NamedTuple

import numpy as np

from .._utils import checks
from .._utils.docstrings import with_shared_parameters
from .._utils.formatting import aligned, number
from ..adapters.labels import label_text
from ..engine.ranking import largest
from ..views.chart import Caption, capitalized
from ..views.explorer import Page
from .names import Names
from .plotting import pages
from .plotting.charts import PlotOptions
from .plotting.plot_data import PlotData
from .schema import State

NOTEBOOK_ROWS = 12
_PICKLE_FORMAT = 2

# NumPy 2 names these modules in its pickles, and NumPy 1 has them under another name. A pickle
# loads its result's class, and so this module, before any array.
if np.__version__.startswith("1."):
    for _module in ("multiarray", "numeric"):
        sys.modules.setdefault(f"numpy._core.{_module}", import_module(f"numpy.core.{_module}"))


class NotebookTable(NamedTuple):
    caption: Caption
    columns: Sequence[str]
    rows: Iterable[Sequence[str | float]]

    @classmethod
    def of_largest(cls, data: PlotData, columns: dict[str, np.ndarray]) -> NotebookTable:
        """A row for each of the items whose value in the first column is furthest from 0."""
        names, values = Names(data.labels), np.array(list(columns.values()))
        rows = [(names.item(i), *values[:, i]) for i in largest(abs(values[0]), NOTEBOOK_ROWS)]
        return cls(data.caption, [data.labels.kind, *columns], rows)

    def text(self) -> str:
        def cell(value: str | float) -> str:
            return label_text(value, printable=True) if isinstance(value, str) else number(value)

        return "\n".join(aligned(self.columns, list(self.rows), cell))

    def html(self) -> str:
        def cell(value: str | float) -> str:
            if isinstance(value, str):
                return f'<td style="text-align:left">{escape(value)}</td>'
            return f'<td style="text-align:right">{number(value)}</td>'

        head = "".join(f"<th>{escape(name)}</th>" for name in self.columns)
        body = "".join(f"<tr>{''.join(map(cell, row))}</tr>" for row in self.rows)
        title, finding = (escape(capitalized(text)) for text in self.caption[:2])
        return (  # the classes keep MathJax away from names with dollar signs
            f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{title}</b><br>{finding}</p>'
            f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
            f"<p><small>{escape('; '.join(self.caption.facts))}</small></p></div>"
        )


class Result:
    """A result type implements the five methods that raise NotImplementedError here."""

    def _summary(self) -> str:
        """The line inside the repr, as `Description.summary` makes it."""
        raise NotImplementedError

    def _plot_data(self) -> PlotData:
        """What the picture and the page show on the network."""
        raise NotImplementedError

    def _table(self) -> NotebookTable:
        raise NotImplementedError

    def _state(self) -> State:
        """Plain data and arrays for a pickle, under keys that later releases must still read."""
        raise NotImplementedError

    def _restore(self, state: State) -> None:
        """Initialize this result from a state, whose key "format" tells which release wrote it."""
        raise NotImplementedError

    def _page(self, options: PlotOptions) -> Page:
        """A result type overrides this if its page shows more than its picture."""
        return pages.build(self._plot_data(), options)

    @with_shared_parameters
    def plot(
        self, ax: Any = None, *, pos: Any = None, color: Any = None, top: int | None = None
    ) -> Any:
        """Draw the result on its network, with values as widths of edges or areas of vertices.

        Parameters
        ----------
        ...

        Returns
        -------
        matplotlib.axes.Axes
            The one drawn on.
        """
        checks.optional("matplotlib", "plot")
        from .plotting import pictures

        return pictures.draw(self._plot_data(), ax, PlotOptions.of(pos, color, top))

    @with_shared_parameters
    def explore(
        self,
        path: Any = None,
        *,
        pos: Any = None,
        color: Any = None,
        top: int | None = None,
        tiles: str | None = None,
    ) -> Page:
        """A web page of the result to zoom, search and click, in one file that works offline.

        Parameters
        ----------
        ...

        Returns
        -------
        page
            A notebook shows it, and its `html` is the text.
        """
        return self._page(PlotOptions.of(pos, color, top, tiles)).saved(path)

    def __repr__(self) -> str:
        return label_text(f"<{type(self).__name__}: {self._summary()}>", printable=True)

    def _repr_html_(self) -> str:
        return self._table().html()

    def __getstate__(self) -> State:
        return {"format": _PICKLE_FORMAT, **self._state()}

    def __setstate__(self, state: State) -> None:
        if state.get("format", 1) > _PICKLE_FORMAT:  # the first groups were stored without one
            raise ValueError("this result was saved by a newer cobetweenness; upgrade to open it")
        self._restore(state)
