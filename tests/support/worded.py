"""Numbers and streets whose words must be the same in Python and on a page."""

import networkx as nx

NUMBERS = {
    -0.0: "0", 73.00952381: "73", 51.33: "51.3", 0.70249: "0.702", 99.96: "100",
    1445.4: "1,445", 168324692: "168,324,692", -1234.6: "-1,235", 0.00012345: "0.000123",
    1.234e-9: "1.23e-9", 2e20: "2e+20",
}  # fmt: skip


SHARES = {
    0: "0%",
    1e-7: "under 0.1%",
    0.092: "9.2%",
    0.05: "5%",
    0.129: "13%",
    0.999: "over 99%",
    1: "100%",
}


def streets():
    graph = nx.MultiDiGraph()
    graph.add_edge(53092170, 53098262, name="7th Street")
    graph.add_edge(53098262, 53098263, name="['Wood Street', 'Pine Street']")
    graph.add_edge(53000001, 53092170, name="Willow Street")
    return graph
