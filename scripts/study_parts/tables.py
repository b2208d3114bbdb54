"""Rewrites the tables that follow the `<!-- name -->` lines of the method and the README."""
import re
import statistics
from pathlib import Path

from .data import ChosenSetting, Counts
from .figures import Figures
from .intervals import Interval
from .jobs import write_atomically
from .kernels import Side
from .pricing import COMPRESSED, SHOWN, SSD, SYSTEMS, pages_moved
from .programs import PROGRAMS
from .schemes import BASELINE, BY_NAME, SCHEMES, SHARES

Table = list[list[str]]
BEST_SMALL_TRACKER = "LRU in the TLB"
RIVALS = ("linux, fenced", "mglru", "sieve", "s3fifo", "linux, 10% more memory")
BY_PROGRAM = ("opt", "linux, fenced", "s3fifo", "clock-pro", "LRU list", BEST_SMALL_TRACKER)
HEADLINE = ("opt", "linux, 10% more memory", "sieve", "s3fifo", "LRU stamps, full search",
            BEST_SMALL_TRACKER)


def change(ratio: float) -> str:
    return f"{100 * (ratio - 1):+.1f}".replace("-", "−")


def with_interval(interval: Interval) -> str:
    mean = f"**{change(interval.mean)}**" if interval.excludes_one() else change(interval.mean)
    return f"{mean} ({change(interval.low)}…{change(interval.high)})"


def two_digits(figure: float) -> str:
    if figure >= 100:
        return f"{figure:,.0f}"
    return f"{float(f'{figure:.2g}'):f}".rstrip("0").rstrip(".")


def programs(figures: Figures) -> Table:
    def faults(name: str) -> str:
        return " / ".join(f"{figures.runs[BASELINE, name, share]['faults']:,}" for share in SHARES)

    return [["program", "what it does", "million references", "MiB", f"`{BASELINE}`'s faults"]] + [
        [name, PROGRAMS[name].does, f"{row['references'] / 1e6:,.0f}",
         f"{row['pages'] / 256:.0f}", faults(name)]
        for row in figures.data["recordings"] if (name := row["program"]) in PROGRAMS
    ]


def settings(figures: Figures) -> Table:
    def text(row: ChosenSetting) -> str:
        tick = f", tick {row['tick']:,}F" if row["tick"] else ""
        batch = f", batch F/{row['batches']}" if row["batches"] else ""
        return f"`{row['policy']}`{tick}{batch}"

    return [["scheme", "setting"]] + [[row["scheme"], text(row)] for row in figures.data["settings"]
                                      if len(BY_NAME[row["scheme"]].settings) > 1]


def instructions(figures: Figures) -> Table:
    linux, handlers = figures.data["linux"], figures.data["handlers"]
    devices = (linux["ram_disk"], linux)
    return [
        ["instructions for", "swap in RAM", "swap on a drive"],
        ["a page's first touch", *(f"{each['first_touch']:,}" for each in devices)],
        ["reading a page from swap", *(f"{each['swap_in']:,}" for each in devices)],
        ["evicting a page, and writing it",
         *(f"{each['eviction'] + each['write_out']:,}" for each in devices)],
        ["scanning a page, found from its frame", *(f"{each['scan']:,}" for each in devices)],
        ["(the fit's worst error)", *(f"{each['fit_error']:.1%}" for each in devices)],
        ["a PTE in a walk of the tables", str(linux["table_scan"]), ""],
        ["our kernel: an entry of the log", f"{handlers['log_entry']:.0f}", ""],
        ["a score in memory / on chip",
         f"{handlers['score']:.0f} / {handlers['score_on_chip']:.0f}", ""],
        ["asking for a search on chip", f"{handlers['hardware_search']:.0f}", ""],
        ["a step of clock's hand", f"{handlers['clock_scan']:.0f}", ""],
    ]


def booted(figures: Figures) -> Table:
    comparison = figures.data["linux"]["comparison"]
    kernel, model = comparison["kernel"], comparison["model"]
    counts: Counts = {
        "first_touches": model["first_touches"], "faults": model["faults"],
        "evictions": model["evictions"], "writebacks": model["write_outs"],
        "pages_scanned": model["pages_scanned"], "other_reads": 0, "searches": 0,
        "cycles": model["cycles"], "energy_uj": {},
    }
    charged = figures.prices.cycles(BY_NAME[BASELINE], counts, SSD._replace(transfer_us=0))

    def row(title: str, side: Side, cycles: float) -> list[str]:
        return [title, f"{side['faults']:,}", f"{side['write_outs']:,}",
                f"{side['pages_scanned']:,}", f"{cycles / 1e6:,.0f}"]

    return [[f"{comparison['pages']:,} pages in {comparison['frames']:,} frames", "faults",
             "writes", "pages scanned", "million cycles in the OS"],
            row(f"Linux, at {kernel['cycles_per_instruction']} cycles an instruction", kernel,
                kernel["cycles"]),
            row("the model, charged", model, charged),
            ["the model, uncharged", "", "", "", f"{model['cycles'] / 1e6:,.0f}"]]


def times(figures: Figures) -> Table:
    measures = [pages_moved, *map(figures.time_on, SYSTEMS)]
    return [[f"% over `{BASELINE}`", "pages moved", *map(str, SYSTEMS)]] + [
        [scheme.name, *(with_interval(figures.over_programs(measure, scheme.name))
                        for measure in measures)]
        for scheme in SCHEMES if scheme.name != BASELINE
    ]


def rivals(figures: Figures) -> Table:
    return [[f"{BEST_SMALL_TRACKER}, % over", *map(str, SHOWN)]] + [
        [rival, *(with_interval(figures.over_programs(time, BEST_SMALL_TRACKER, rival))
                  for time in map(figures.time_on, SHOWN))]
        for rival in RIVALS
    ]


def by_program(figures: Figures) -> Table:
    return [[f"% over `{BASELINE}`", *BY_PROGRAM]] + [
        [program, *(change(figures.ratio(figures.time_on(SSD), name, program))
                    for name in BY_PROGRAM)]
        for program in PROGRAMS
    ]


def million(figures: Figures) -> Table:
    measures = [pages_moved, figures.time_on(COMPRESSED), figures.time_on(SSD)]
    baseline = figures.runs[BASELINE, "generated", 0]
    return [[f"% over `{BASELINE}`", "pages moved", str(COMPRESSED), str(SSD)]] + [
        [name, *(change(measure(run) / measure(baseline)) for measure in measures)]
        for (name, program, _), run in figures.runs.items()
        if program == "generated" and name != BASELINE and not BY_NAME[name].fences
    ]


def hardware(figures: Figures) -> Table:
    costs = figures.trackers
    around = costs[0]
    rows = [["for 4 GiB", "mm²", f"% of the MMU's {two_digits(around['mmu_mm2'])}",
             f"% of the L3's {two_digits(around['last_cache_mm2'])}", "mW leaked",
             f"times the MMU's {two_digits(around['mmu_ns'])} ns"]]
    for cost in costs:
        slowest = max(cost["sram_ns"], cost["logic_ns"] or 0)
        rows.append([cost["scheme"], two_digits(cost["area_mm2"]),
                     two_digits(100 * cost["area_mm2"] / cost["mmu_mm2"]),
                     two_digits(100 * cost["area_mm2"] / cost["last_cache_mm2"]),
                     two_digits(cost["leakage_mw"]["itrs_hp"]),
                     two_digits(slowest / cost["mmu_ns"]) if cost["logic_ns"] else "unknown"])
    return rows


def energy(figures: Figures) -> Table:
    def own_share(name: str) -> float:
        return statistics.fmean(figures.tracker_energy(run) / figures.energy(run)
                                for program in PROGRAMS for share in SHARES
                                for run in [figures.runs[name, program, share]])

    names = [cost["scheme"] for cost in figures.trackers]
    return [["energy", "% that is the tracker's", f"all of it, % over `{BASELINE}`",
             "without leakage"]] + [
        [name, two_digits(100 * own_share(name)),
         with_interval(figures.over_programs(figures.energy, name)),
         with_interval(figures.over_programs(figures.access_energy, name))]
        for name in names
    ]


def headline(figures: Figures) -> Table:
    def area(name: str) -> str:
        cost = figures.tracker(name)
        return f"{two_digits(cost['area_mm2'])} mm²" if cost else figures.in_place_of_tracker(name)

    return [["run time, % over Linux's", *map(str, SHOWN), "hardware for 4 GiB"]] + [
        [name, *(with_interval(figures.over_programs(figures.time_on(system), name))
                 for system in SHOWN), area(name)]
        for name in HEADLINE
    ]


def put_tables(page: Path, tables: dict[str, Table]) -> None:
    text = page.read_text()
    for name, table in tables.items():
        header, *rows = (f"| {' | '.join(row)} |\n" for row in table)
        lines = header + "|---" * len(table[0]) + "|\n" + "".join(rows)
        place = re.search(f"<!-- {name} -->\n\n((?:\\|.*\n)*)", text)
        if not place:
            raise SystemExit(
                f"{page}: it needs the line '<!-- {name} -->', and an empty line after it.")
        text = text[:place.start(1)] + lines + text[place.end(1):]
    write_atomically(page, text)


def rewrite(root: Path, figures: Figures) -> None:
    put_tables(root / "docs/study/method.md", {
        make.__name__: make(figures)
        for make in (programs, settings, instructions, booted, times, rivals, by_program, million,
                     hardware, energy)
    })
    put_tables(root / "README.md", {"headline": headline(figures)})
