"""--noise and --capacity: the mix of routes that stands in for the lengths."""

from __future__ import annotations

from argparse import Namespace
from functools import partial
from typing import Any

import numpy as np

import cobetweenness as cb

from .._utils.formatting import count, number, percent
from .._utils.messages import spelling_options
from ..adapters.table import TableHost
from . import jobs
from .messages import as_flag, tell

LENGTH, SHARE = "congested_length", "share_of_capacity"
Columns = dict[str, cb.Values]


def weight(args: Namespace, host: TableHost, options: dict[str, Any]) -> Any:
    """The `weight` for the measures, given their other options."""
    with spelling_options(partial(as_flag, {})):  # a job may spell `noise` in its own way
        if args.capacity is not None:
            return _equilibrium(args, host, options)
        if args.noise is not None:
            return _noisy(args, options)
    return options["weight"]


def congestion(args: Namespace, weight: Any) -> Columns:
    if not isinstance(weight, cb.Equilibrium):
        return {}
    when = "_before" if args.job is jobs.REROUTE else ""
    return {LENGTH + when: weight.lengths, SHARE + when: weight.share_of_capacity}


def _noisy(args: Namespace, options: dict[str, Any]) -> cb.Mix:
    mix = cb.Mix.noisy(options["weight"], args.noise, args.draws or 20, options["seed"])
    repeat = "" if args.seed is not None else f"; --seed {options['seed']} repeats them"
    draws = count(len(mix.shares), "draws")
    tell(f"a spread of routes: {number(100 * args.noise)}% noise, in {draws}{repeat}")
    return mix


def _equilibrium(args: Namespace, host: TableHost, options: dict[str, Any]) -> cb.Equilibrium:
    limits = {"gap": args.gap, "max_iterations": args.max_iterations}
    found = cb.equilibrium(
        host,
        **{x: _column_or_number(getattr(args, x)) for x in ("capacity", "alpha", "beta")},
        **{name: value for name, value in limits.items() if value is not None},
        **{x: options[x] for x in ("weight", "demand", "no_through", "turns", "bend", "n_jobs")},
    )
    shares = np.asarray(found.share_of_capacity)
    tell(
        f"routes at equilibrium, with {found.formula}: a gap of {found.gap:.1e} after "
        f"{count(found.iterations, 'iterations')}, a total length of {number(found.total_length)}, "
        f"{count(int((shares > 1).sum()), 'edges')} over capacity, and the fullest at "
        + percent(shares.max(initial=0))
    )
    return found


def _column_or_number(text: str | None) -> Any:
    try:
        return None if text is None else float(text)
    except ValueError:
        return text
