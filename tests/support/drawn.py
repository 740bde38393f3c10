"""Reading a picture back."""

from matplotlib.figure import Figure


def draw(result, **options):
    return result.plot(Figure(figsize=(10, 7.5), layout="constrained").add_subplot(), **options)


def parts(ax, name):
    return [x for x in ax.get_children() if x.get_gid() == name]


def part(ax, name):
    (found,) = parts(ax, name)
    return found


def facts(ax):
    return " ".join(part(ax, "facts").get_text().split())


def names(ax):
    return [x.get_text() for x in parts(ax, "name")]


def key(ax):
    """Each entry's handle, by its text."""
    legend = ax.get_legend()
    texts = (" ".join(x.get_text().split()) for x in legend.texts)
    return dict(zip(texts, legend.legend_handles, strict=True))
