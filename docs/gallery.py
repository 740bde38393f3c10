"""Draw the pictures of docs/gallery.md: python docs/gallery.py FOLDER [--strike FILE]"""

import argparse
from pathlib import Path
from typing import Any

import networkx as nx
from matplotlib.figure import Figure

import cobetweenness as cb

# Rough longitude and latitude, with the latitude stretched as on a map.
CITIES = {
    "Seattle": (-122, 62), "Sunnyvale": (-122, 49), "Los Angeles": (-118, 44), "Denver": (-105, 52),
    "Kansas City": (-95, 48), "Houston": (-95, 39), "Indianapolis": (-86, 51), "Chicago": (-88, 56),
    "Atlanta": (-84, 44), "Washington": (-77, 50), "New York": (-74, 54),
}  # fmt: skip


def save(path: Path, result: cb.CoBetweenness, height: float = 6, **options: Any) -> None:
    figure = Figure(figsize=(8, height), layout="constrained")
    result.plot(figure.add_subplot(), **options)
    figure.savefig(path, dpi=90)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--strike", help="an edge list of Michael's strike network")
    args = parser.parse_args()
    folder = args.folder
    folder.mkdir(parents=True, exist_ok=True)

    abilene = cb.co_betweenness(cb.datasets.abilene(), "weight")
    save(folder / "abilene.png", abilene, 4.2, pos=CITIES)
    save(folder / "abilene-standardized.png", abilene.standardized(), 4.2, pos=CITIES)
    save(folder / "abilene-conditional.png", abilene.conditional())
    links = cb.edge_co_betweenness(cb.datasets.abilene(), "weight")
    save(folder / "abilene-edges.png", links, 4.2, pos=CITIES, edge=("Denver", "Kansas City"))

    karate = cb.co_betweenness(cb.datasets.karate())
    save(folder / "karate.png", karate)
    save(folder / "karate-heatmap.png", karate.standardized(), 6.5, kind="heatmap")

    if args.strike:
        graph = cb.read_graph(args.strike)
        save(folder / "strike.png", cb.co_betweenness(graph), pos=nx.circular_layout(graph))
        # The older English speakers are Norm's side once his ties to the others are cut.
        cut = nx.restricted_view(graph, [], [("Bob", "Norm"), ("Karl", "Ozzie")])
        older = [v for v in graph if nx.has_path(cut, "Norm", v)]
        save(folder / "strike-conditional.png", cb.co_betweenness(graph, nodes=older).conditional())


if __name__ == "__main__":
    main()
