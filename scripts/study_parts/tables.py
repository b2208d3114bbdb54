"""Rewrites the tables that follow the `<!-- name -->` lines of the study's page and the README."""
import re
import statistics
from pathlib import Path

from .data import ChosenSetting
from .figures import NAMES, QUICK, SLOW, Figures
from .measure import REPORTED, write_atomically
from .programs import PROGRAMS
from .schemes import BASELINE, DISKS, MIDDLE_SHARE, MILLION_FRAMES, SHARES, SMALL_FRAMES

Table = list[list[str]]
HEADLINE = ("opt", "LRU stamps", "LRU in PTEs", "LRU log", "mglru", "clock")


def change(ratio: float) -> str:
    return f"{100 * (ratio - 1):+.1f}".replace("-", "−")


def three_digits(figure: float) -> str:
    if figure >= 100:
        return f"{figure:,.0f}"
    return f"{float(f'{figure:.3g}'):f}".rstrip("0").rstrip(".")


def programs(figures: Figures) -> Table:
    rows = [["program", "references", "MiB",
             f"`{BASELINE}`'s faults at {' / '.join(map(str, SHARES))}%",
             *(f"spread, {disk}" for disk in DISKS)]]
    for row in figures.data["recordings"]:
        if row["seed"] == REPORTED:
            name = row["program"]
            faults = " / ".join(f"{figures.run(BASELINE, name, share, QUICK)['faults']:,}"
                                for share in SHARES)
            spreads = (f"{100 * figures.noise(name, disk):.1f}%" for disk in DISKS)
            rows.append([name, f"{row['references'] / 1e6:.0f} million",
                         f"{row['pages'] / 256:.0f}", faults, *spreads])
    return rows


def settings(figures: Figures) -> Table:
    def text(row: ChosenSetting) -> str:
        tick = f", tick {row['tick']:,}" if row["tick"] else ""
        batch = f", batch 1/{row['batches']} of memory" if row["batches"] else ""
        return f"`{row['policy']}`{tick}{batch}"

    chosen = {(row["scheme"], row["disk"]): text(row) for row in figures.data["settings"]}
    return [["scheme", f"on {QUICK}", f"on a {SLOW}"]] + [
        [name, chosen[name, QUICK],
         "the same" if chosen[name, SLOW] == chosen[name, QUICK] else chosen[name, SLOW]]
        for name in NAMES if chosen[name, QUICK] != f"`{name}`"
    ]


def times(figures: Figures, disk: str) -> Table:
    def cell(name: str, program: str, share: int) -> str:
        ratio = figures.time(name, program, share, disk)
        is_clear = abs(ratio - 1) > figures.noise(program, disk)
        return f"**{change(ratio)}**" if is_clear else change(ratio)

    return [[f"% over `{BASELINE}`", *PROGRAMS, "mean"]] + [
        [name,
         *(" / ".join(cell(name, program, share) for share in SHARES) for program in PROGRAMS),
         change(figures.mean_time(name, disk))]
        for name in NAMES if name != BASELINE
    ]


def million(figures: Figures) -> Table:
    def cells(name: str) -> list[str]:
        return [f"{figures.run(name, 'generated', 0, SLOW)['faults']:,}",
                *(change(figures.time(name, "generated", 0, disk)) + "%" for disk in DISKS)]

    header = ["scheme", "faults", *(f"time over `{BASELINE}`, {disk}" for disk in DISKS)]
    return [header] + [[name, *cells(name)] for name in NAMES]


def hardware(figures: Figures) -> Table:
    rows = [["scheme", "mm² for 64 MiB", "mm² for 4 GiB", "of the MMU", "of the L3",
             "leaks, mW (hp / lstp)", "ns a reference"]]
    for name in NAMES:
        small, large = figures.cost(name, SMALL_FRAMES), figures.cost(name, MILLION_FRAMES)
        if small and large and large["state_bits"]:
            slowest = max(large["sram_ns"], large["logic_ns"] or 0)
            rows.append([
                name, three_digits(small["area_mm2"]), three_digits(large["area_mm2"]),
                three_digits(100 * large["share_of_mmu"]) + "%",
                three_digits(100 * large["share_of_last_cache"]) + "%",
                " / ".join(map(three_digits, large["leakage_mw"].values())),
                (f"{slowest:.2f}" if large["logic_ns"] else f"over {large['clock_ns']}")
                + (", too slow" if large["meets_clock"] is False else ""),
            ])
    return rows


def energy(figures: Figures) -> Table:
    def total(name: str, part: str) -> float:
        return sum(figures.run(name, program, MIDDLE_SHARE, QUICK)["energy_uj"][part]
                   for program in PROGRAMS)

    parts = {"in the tracker": "tracker", "added in caches": "added_caches",
             "added in DRAM": "added_dram", "leaked (hp)": "leakage_itrs_hp"}
    summed = ("tracker", "leakage_itrs_hp", "all_caches_and_dram")
    whole = {name: sum(total(name, part) for part in summed) for name in NAMES if name != "opt"}
    return [["mJ", *parts, "with all caches and DRAM", f"over `{BASELINE}`"]] + [
        [name, *(three_digits(total(name, part) / 1000) for part in parts.values()),
         three_digits(whole[name] / 1000), change(whole[name] / whole[BASELINE]) + "%"]
        for name in whole
    ]


def faults(figures: Figures) -> Table:
    def total(name: str, program: str) -> int:
        return sum(figures.run(name, program, share, SLOW)["faults"] for share in SHARES)

    def saved(name: str, program: str) -> float:
        return 1 - total(name, program) / total(BASELINE, program)

    def row(title: str, name: str) -> list[str]:
        shares = [saved(name, program) for program in PROGRAMS]
        shares.append(statistics.mean(shares))
        return [title, *(f"{100 * share:.0f}%".replace("-", "−") for share in shares)]

    return [["", *PROGRAMS, "mean"],
            row(f"`opt` saves, of `{BASELINE}`'s faults", "opt"),
            row("exact LRU saves", "LRU list")]


def headline(figures: Figures) -> Table:
    def area(name: str) -> str:
        cost = figures.cost(name, MILLION_FRAMES)
        if not cost:
            return "cannot be built"
        return three_digits(cost["area_mm2"]) + " mm²" if cost["state_bits"] else "none"

    swaps = (f"swap on {'a ' * (disk == SLOW)}{disk}" for disk in DISKS)
    return [["run time over Linux's lists", *swaps, "hardware for 4 GiB, at 22 nm"]] + [
        [name, *(change(figures.mean_time(name, disk)) + "%" for disk in DISKS), area(name)]
        for name in HEADLINE
    ]


def put_tables(page: Path, tables: dict[str, Table]) -> None:
    text = page.read_text()
    for name, table in tables.items():
        rows = [table[0], ["---"] * len(table[0]), *table[1:]]
        lines = "".join(f"| {' | '.join(row)} |\n" for row in rows)
        place = re.search(f"<!-- {name} -->\n\n((?:\\|.*\n)*)", text)
        if not place:
            raise SystemExit(
                f"{page}: it needs the line '<!-- {name} -->', and an empty line after it.")
        text = text[:place.start(1)] + lines + text[place.end(1):]
    write_atomically(page, text)


def rewrite(root: Path, figures: Figures) -> None:
    tables = {make.__name__: make(figures)
              for make in (programs, settings, faults, million, hardware, energy)}
    tables |= {disk: times(figures, disk) for disk in DISKS}
    put_tables(root / "docs/cost-of-lru.md", tables)
    put_tables(root / "README.md", {"headline": headline(figures)})
