"""The study's charts."""
from pathlib import Path

from matplotlib import pyplot, ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .figures import NAMES, Figures
from .programs import PROGRAMS
from .schemes import BASELINE, DISKS, MILLION_FRAMES, NODE

COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00"]
STYLES = dict(zip(PROGRAMS, zip(COLOURS, "os^Dv")))


def save(figure: Figure, path: Path) -> None:
    temporary = path.with_suffix(".tmp")
    figure.savefig(temporary, format="svg", metadata={"Date": None, "Creator": None})
    temporary.replace(path)


def draw_times(axes: Axes, figures: Figures, disk: str) -> None:
    for place, (program, (colour, marker)) in enumerate(STYLES.items()):
        times = [100 * (figures.mean_time(name, disk, [program]) - 1) for name in NAMES]
        rows = [row + (place - 2) * 0.1 for row in range(len(NAMES))]
        axes.plot(times, rows, linestyle="", color=colour, marker=marker, markersize=4.5,
                  label=program)
    means = [100 * (figures.mean_time(name, disk) - 1) for name in NAMES]
    axes.plot(means, range(len(NAMES)), linestyle="", color="black", marker="|", markersize=15,
              markeredgewidth=2, label="mean")
    axes.axvline(0, color="#666666", linewidth=1, zorder=0)
    axes.xaxis.set_major_formatter(
        ticker.FuncFormatter(lambda value, _: f"{value:+.0f}%" if value else "0"))
    latency = DISKS[disk].replace("us", " µs").replace("ms", " ms")
    axes.set(title=f"{disk}, {latency} a page", xlabel=f"run time over {BASELINE}; less is better")


def draw_areas(axes: Axes, figures: Figures) -> None:
    for row, name in enumerate(NAMES):
        cost = figures.cost(name, MILLION_FRAMES)
        if cost and cost["state_bits"]:
            axes.barh(row, cost["area_mm2"], height=0.55, color="#8a8a8a")
        else:
            axes.text(0.03, row, "none" if cost else "cannot be built", va="center",
                      color="#555555", transform=axes.get_yaxis_transform())
    last_cache = figures.data["costs"][0]["last_cache_mm2"]
    axes.axvline(last_cache, color="black", linestyle="--", linewidth=1)
    axes.text(last_cache * 1.3, 2, "2 MiB\ncache", va="center")
    axes.set(xscale="log", xlim=(1e-4, 1e2), title="hardware for 4 GiB", xlabel=f"mm² at {NODE} nm")
    axes.set_xticks([0.001, 0.1, 10], ["0.001", "0.1", "10"])
    axes.minorticks_off()


def draw(folder: Path, figures: Figures) -> None:
    pyplot.rcParams.update({"svg.hashsalt": "pagewave", "svg.fonttype": "none",
                            "font.size": 9, "axes.titlesize": 10})
    figure, panels = pyplot.subplots(1, 3, figsize=(9.5, 5.2), sharey=True,
                                     width_ratios=[3, 3, 2], layout="constrained")
    for axes, disk in zip(panels, DISKS):
        draw_times(axes, figures, disk)
    draw_areas(panels[2], figures)
    for axes in panels:
        axes.grid(color="#ececec")
        axes.set_axisbelow(True)
    panels[0].set_yticks(range(len(NAMES)), NAMES)
    panels[0].set_ylim(len(NAMES) - 0.5, -0.5)
    figure.get_layout_engine().set(rect=(0, 0.06, 1, 0.94))
    figure.legend(*panels[0].get_legend_handles_labels(), loc="lower center",
                  ncols=len(PROGRAMS) + 1, frameon=False)
    save(figure, folder / "schemes.svg")
