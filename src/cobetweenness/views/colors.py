"""Each colour has one meaning, on every picture and page.

The strong ones are from Okabe and Ito's palette, and the pale ones from Paul Tol's light scheme;
both are made for colour-blind readers. Groups differ in shape as well.
"""

LOAD = "#56707f"
SHARED = "#d55e00"
UPSTREAM, DOWNSTREAM = "#0072b2", "#e69f00"
LOSES, GAINS = "#cc79a7", "#009e73"
MARKED = "#111111"
NETWORK = "#c6c6c6"

# These only tell corridors apart. They are the darker ones of Paul Tol's muted scheme.
CORRIDORS = ["#332288", "#cc6677", "#117733", "#aa4499", "#999933", "#882255", "#44aa99"]

# A fill, and a shape by Bokeh's name.
GROUPS = [
    ("#77aadd", "circle"),
    ("#eedd88", "square"),
    ("#ffaabb", "triangle"),
    ("#44bb99", "diamond"),
    ("#99ddff", "hex"),
    ("#aaaa00", "inverted_triangle"),
    ("#ee8866", "plus"),
]
OTHER_GROUPS, NO_GROUP = ("#aaaaaa", "circle"), ("#ffffff", "circle")
