"""Mixes of forced methods, and cases that are large enough for them."""

import random

from cases import LENGTHS, OPTIONS, random_case
from hypothesis import strategies as st

from cobetweenness.engine.methods import Methods

CHOICES = {
    "hops": ["levels", "merged", "depths"],
    "distances": ["heap", "rounds", "elimination"],
    "counts": ["doubles", "exponents"],
}
MIXES = st.fixed_dictionaries(
    {name: st.sampled_from([None, *CHOICES.get(name, [True, False])]) for name in Methods._fields}
)


def mid_size_case(seed, method=None):
    """With up to three options, and mostly with what the method needs in order to be used."""
    rng = random.Random(f"{seed} {method}")
    palette = rng.choice([*LENGTHS[:4], LENGTHS[5], list(range(1, 500))])
    options, directed = rng.sample(OPTIONS, rng.randrange(4)), rng.random() < 0.5
    if method == "hops":
        palette = None
    elif method in ("distances", "detours"):
        palette = palette or [1, 2, 9]
    elif method in ("fold", "keep_dags") and seed % 2:
        options, directed = sorted({"no_through"} & set(options)), directed and method == "fold"
    n = rng.choice([100, 100, 130, 270, 600 if seed == 1 else 100])
    return random_case(rng.random(), n, palette, options, directed, rng.random() < 0.5)
