"""A reading is settled, or else one warning names the options that settle it."""

import pytest
from tabular import arcs

pytestmark = pytest.mark.filterwarnings("error")


def test_signs_reverse_no_edge(read):
    assert arcs(read("from,to,direction\nx,y,-1\ny,z,1\n", directed=True)) == "x>y y>z"


def test_mitab_has_its_ends_first(read):
    names = [f"{kind}ID(s) interactor {end}" for kind in ("", "Alt. ") for end in "AB"]
    content = "#" + "\t".join(names) + "\nq1\tq2\te1\te2\nq2\tq3\te2\te3\nq3\tq1\te3\te4\n"
    assert arcs(read(content)) == "q1-q2 q1-q3 q2-q3"
