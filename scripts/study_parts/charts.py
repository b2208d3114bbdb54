"""The study's chart."""
from pathlib import Path

from matplotlib import pyplot, ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .figures import Figures
from .pricing import SHOWN, System
from .programs import PROGRAMS
from .schemes import BASELINE, NODE, SCHEMES

NAMES = [scheme.name for scheme in SCHEMES if scheme.name != BASELINE]
OTHERS, HARDWARE = "#0072B2", "#D55E00"
LEAST, MOST = -72, 50  # per cent; a program beyond these is drawn at the edge


def save(figure: Figure, path: Path) -> None:
    temporary = path.with_suffix(".tmp")
    figure.savefig(temporary, format="svg", metadata={"Date": None, "Creator": None})
    temporary.replace(path)


def draw_times(axes: Axes, figures: Figures, system: System) -> None:
    time = figures.time_on(system)
    for row, name in enumerate(NAMES):
        for program in PROGRAMS:
            change = 100 * (figures.ratio(time, name, program) - 1)
            marker = "<" if change < LEAST else ">" if change > MOST else "o"
            axes.plot(max(LEAST, min(MOST, change)), row + 0.3, marker=marker, markersize=2.2,
                      color="#8a8a8a")
        mean, low, high = (100 * (ratio - 1) for ratio in figures.over_programs(time, name))
        axes.errorbar(mean, row, xerr=[[mean - low], [high - mean]], marker="D", markersize=4.5,
                      linewidth=2, color=HARDWARE if figures.tracker(name) else OTHERS)
    axes.axvline(0, color="#666666", linewidth=1, zorder=0)
    axes.xaxis.set_major_formatter(ticker.FuncFormatter(
        lambda value, _: f"{value:+.0f}%".replace("-", "−") if value else "0"))
    axes.set(title=str(system), xlabel=f"run time over {BASELINE}", xlim=(LEAST - 3, MOST + 3),
             xticks=[-60, -30, 0, 30])


def draw_areas(axes: Axes, figures: Figures) -> None:
    for row, name in enumerate(NAMES):
        if cost := figures.tracker(name):
            axes.barh(row, cost["area_mm2"], height=0.55, color=HARDWARE)
        else:
            axes.text(0.03, row, figures.in_place_of_tracker(name), va="center",
                      color="#555555", transform=axes.get_yaxis_transform())
    around = figures.data["costs"][0]
    landmarks = {"the\nMMU": around["mmu_mm2"], "2 MiB\ncache": around["last_cache_mm2"]}
    for label, area in landmarks.items():
        axes.axvline(area, ymax=0.9, color="black", linestyle="--", linewidth=1)
        axes.text(area * 1.3, 4, label, va="center")
    axes.set(xscale="log", xlim=(1e-4, 1e2), title="hardware for 4 GiB", xlabel=f"mm² at {NODE} nm")
    axes.set_xticks([0.001, 0.1, 10], ["0.001", "0.1", "10"])
    axes.minorticks_off()


def draw(folder: Path, figures: Figures) -> None:
    pyplot.rcParams.update({"svg.hashsalt": "pagewave", "svg.fonttype": "none",
                            "font.size": 9, "axes.titlesize": 9})
    figure, panels = pyplot.subplots(1, 4, figsize=(10.5, 5.4), sharey=True,
                                     width_ratios=[3, 3, 3, 2.4], layout="constrained")
    for axes, system in zip(panels, SHOWN):
        draw_times(axes, figures, system)
    draw_areas(panels[-1], figures)
    for axes in panels:
        axes.grid(color="#ececec")
        axes.set_axisbelow(True)
    panels[0].set_yticks(range(len(NAMES)), NAMES)
    panels[0].set_ylim(len(NAMES) - 0.4, -0.6)
    figure.supxlabel("Less is better. Bars are 95% intervals round the mean, in orange for a "
                     f"tracker. Grey dots are the {len(PROGRAMS)} programs.", fontsize=9)
    save(figure, folder / "schemes.svg")
