"""Draw the pictures of the gallery and the guides: python docs/gallery.py FOLDER [--data FOLDER]"""

import argparse
import contextlib
import doctest
import shutil
import tempfile
from pathlib import Path
from typing import Any

import networkx as nx

import cobetweenness as cb


def save(path: Path, result: cb.CoBetweenness | cb.PairTable, **options: Any) -> None:
    result.plot(**options).figure.savefig(path, dpi=90)


def draw_guides(folder: Path, data: Path) -> None:
    """Each guide's own code saves its pictures."""
    guides = sorted(Path(__file__).resolve().with_name("guides").glob("*.md"))
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        for file in [
            *data.glob("tntp/friedrichshain*"),
            *data.glob("books*"),
            *data.glob("lazega*"),
            data / "helsinki.osm.pbf",
        ]:
            shutil.copyfile(file, file.name)
        for guide in guides:
            if doctest.testfile(str(guide), module_relative=False, encoding="utf-8").failed:
                raise SystemExit(f"the code of {guide.name} failed")
        for picture in Path().glob("*.png"):
            shutil.copyfile(picture, folder / picture.name)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--data", type=Path, help="a folder with the guides' files")
    args = parser.parse_args()
    folder = args.folder
    folder.mkdir(parents=True, exist_ok=True)

    abilene = cb.co_betweenness(cb.datasets.abilene(), "weight")
    save(folder / "abilene.png", abilene)
    save(folder / "abilene-standardized.png", abilene.standardized())
    save(
        folder / "abilene-conditional.png",
        abilene.conditional(),
        pos=nx.circular_layout(abilene.labels),
    )
    links = cb.edge_co_betweenness(cb.datasets.abilene(), "weight")
    save(folder / "abilene-edges.png", links, edge=("Denver", "Kansas City"))

    karate = cb.co_betweenness(cb.datasets.karate())
    save(folder / "karate-heatmap.png", karate.standardized(), kind="heatmap")
    apart = cb.pair_table(cb.datasets.karate(), 10, min_distance=2)
    save(folder / "karate-apart.png", apart, color="club")

    if args.data:
        draw_guides(folder.resolve(), args.data.resolve())
        graph = cb.read_graph(args.data / "strike.csv")
        save(folder / "strike.png", cb.co_betweenness(graph))
        # The older English speakers are Norm's side once his ties to the others are cut.
        cut = nx.restricted_view(graph, [], [("Bob", "Norm"), ("Karl", "Ozzie")])
        older = [v for v in graph if nx.has_path(cut, "Norm", v)]
        save(folder / "strike-conditional.png", cb.co_betweenness(graph, nodes=older).conditional())


if __name__ == "__main__":
    main()
