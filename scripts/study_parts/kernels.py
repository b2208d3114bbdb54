"""Boots Linux with swap, counts the instructions that its paging takes, and sets one of its runs
beside the `linux` model's. swapping_init.c is the guest's side."""
import json
import re
from pathlib import Path
from typing import NamedTuple, Sequence, TypedDict

from .commands import run
from .schemes import MACHINE

HERE = Path(__file__).resolve().parent
FIRMWARE = "/usr/lib/riscv64-linux-gnu/opensbi/generic/fw_dynamic.elf"
DRIVE, RAM_DISK = "/dev/vda", "/dev/ram0"
DRIVE_BYTES = 128 << 20
COMMAND_LINE = " ".join([
    "quiet panic=-1",
    "init_on_alloc=0",  # or Debian's kernel zeroes a frame before it reads a page into it
    "cgroup.memory=nokmem",  # page tables are not among the frames, as in the model
    # These only shorten the boot.
    "cryptomgr.notests",
    "initcall_blacklist=jent_mod_init,load_system_certificate_list,init_kprobe_trace",
])
WORST_FIT = 0.2  # beyond it, unit costs do not describe this kernel


class UnitCosts(TypedDict):
    """In instructions, with the trap's, and without zeroing or copying the page."""
    first_touch: int
    swap_in: int
    eviction: int
    write_out: int
    scan: int
    fit_error: float  # the worst relative error in a phase that was not fitted


class Side(TypedDict):
    first_touches: int
    faults: int  # swap-ins
    evictions: int
    write_outs: int
    pages_scanned: int
    cycles: int  # the OS's; neither side has the program's


class KernelSide(Side):
    instructions: int
    cycles_per_instruction: float


class Comparison(TypedDict):
    frames: int
    pages: int
    references: int
    kernel: KernelSide
    model: Side  # with no charge for instructions


class LinuxCosts(UnitCosts):
    """Swap is on the board's drive, which takes no time, through Linux's block layer."""
    kernel: str
    ram_disk: UnitCosts  # swap that is synchronous, as zram is; there every eviction writes
    table_scan: int  # a PTE in the table walk of clear_refs; MGLRU's own is not in this kernel
    zeroing: int  # of a page; these two are what was left out
    copying: int
    comparison: Comparison


class Work(NamedTuple):
    first_touches: int
    swap_ins: int
    evictions: int
    write_outs: int
    scans: int


class Phase(NamedTuple):
    device: str
    name: str
    work: Work
    instructions: int


def boot(binary: Path, folder: Path, name: str, argument: str, options: list[str]) -> str:
    """Returns the console, and leaves it in NAME.txt beside the counts in NAME.json."""
    console = run([binary, "boot", "Image", "--initrd", "initrd", "--bios", FIRMWARE,
                   "--memory", "256M", "--mode", "sv48", "--drive", "drive", "--disk-latency", "0",
                   "--append", f"{COMMAND_LINE} {argument}", "--limit", "12000000000",
                   f"--json={name}.json", *options], folder).stdout
    (folder / f"{name}.txt").write_text(console)
    if "all done" not in console:
        raise RuntimeError(f"Linux did not finish: {console[-2000:]}")
    return console


def noted(text: str, name: str) -> list[str]:
    return re.findall(rf"^{name} (\S+)$", text, re.MULTILINE)


def noted_number(text: str, name: str) -> int:
    (value,) = noted(text, name)
    return int(value)


def read_phase(text: str) -> Phase:
    def rise(counter: str) -> int:
        before, after = noted(text, counter)
        return int(after) - int(before)

    device, name = text.splitlines()[0].split(" ", 1)
    # A page that waited for its write is seen again, only to be freed: that is part of the write.
    # In a cgroup, pgdeactivate stands for pgrefill, since no active anonymous page is spared.
    scans = rise("pgscan_anon") - rise("pgrotated") + rise("pgdeactivate")
    # In the other phases, a minor fault finds a page that is on its way out.
    first_touches = rise("pgfault") - rise("pgmajfault") if "first touches" in name else 0
    work = Work(first_touches, rise("pswpin"), rise("pgsteal_anon"), rise("pswpout"), scans)
    return Phase(device, name, work, noted_number(text, "instructions"))


def read_phases(console: str) -> list[Phase]:
    return [read_phase(text) for text in console.split("\n== ")[1:]]


def dot(left: Sequence[float], right: Sequence[float]) -> float:
    return sum(one * other for one, other in zip(left, right, strict=True))


def least_squares(rows: Sequence[Sequence[float]], targets: Sequence[float]) -> list[float]:
    """By Gauss and Jordan on the normal equations, which need no pivoting."""
    columns = list(zip(*rows))
    system = [[dot(column, other) for other in [*columns, targets]] for column in columns]
    for at in range(len(system)):
        pivot = [value / system[at][at] for value in system[at]]
        system = [[value - row[at] * each for value, each in zip(row, pivot)] for row in system]
        system[at] = pivot
    return [row[-1] for row in system]


def fit(console: str, device: str) -> UnitCosts:
    """The costs with the least relative error over the device's phases that are named `fit`."""
    zeroing = noted_number(console, "zeroing")
    copying = noted_number(console, "copying") if device == RAM_DISK else 0
    fitted: list[list[float]] = []
    tests: list[list[float]] = []
    for phase in read_phases(console):
        if phase.device != device:
            continue
        work = phase.work
        instructions = (phase.instructions - zeroing * work.first_touches
                        - copying * (work.swap_ins + work.write_outs))
        counts = [work.first_touches, work.swap_ins, work.evictions, work.scans]
        counts += [work.write_outs] if device == DRIVE else []
        (fitted if phase.name.startswith("fit") else tests).append(
            [count / instructions for count in counts])
    costs = least_squares(fitted, [1] * len(fitted))
    error = max(abs(dot(costs, row) - 1) for row in tests)
    if min(costs) <= 0 or error > WORST_FIT:
        raise RuntimeError(f"on {device}, the costs {costs} are off by {error:.0%}")
    first_touch, swap_in, eviction, scan, *write_out = (round(cost) for cost in costs)
    return {"first_touch": first_touch, "swap_in": swap_in, "eviction": eviction,
            "write_out": sum(write_out), "scan": scan, "fit_error": round(error, 3)}


def compare(binary: Path, folder: Path) -> Comparison:
    console = boot(binary, folder, "comparison", "-- compare",
                   [*MACHINE, "--save-references", "comparison.pwt"])
    frames, pages, references = (noted_number(console, name)
                                 for name in ("frames", "pages", "references"))
    (phase,) = read_phases(console)
    region = json.loads((folder / "comparison.json").read_text())["region"]
    instructions = region["instructions"] - region["user_instructions"]
    cycles = region["supervisor_cycles"] + region["machine_cycles"]
    # The program's code lies outside the cgroup, so its fetches must take no frame of the model's.
    model = json.loads(run(
        [binary, "run", "comparison.pwt", "--no-fetch", *MACHINE, "--policy", "linux",
         "--lazy-fence", "--frames", str(frames), "--disk-latency", "0", "--fault-latency", "0",
         "--engine", "fast", "--json"], folder).stdout)
    if (model["references"], model["compulsory_faults"]) != (references, pages):
        raise RuntimeError("the saved references are not just the workload's")
    return {
        "frames": frames,
        "pages": pages,
        "references": references,
        "kernel": {
            "first_touches": pages,
            "faults": phase.work.swap_ins,
            "evictions": phase.work.evictions,
            "write_outs": phase.work.write_outs,
            "pages_scanned": phase.work.scans,
            "cycles": cycles,
            "instructions": instructions,
            "cycles_per_instruction": round(cycles / instructions, 2),
        },
        "model": {
            "first_touches": model["compulsory_faults"],
            "faults": model["capacity_faults"],
            "evictions": model["evictions"],
            "write_outs": model["writebacks"],
            "pages_scanned": model["scheme"]["pages_scanned"],
            "cycles": sum(spent for part, spent in model["cycle_breakdown"].items()
                          if part == "trap" or part.startswith("os_")),
        },
    }


def measure_linux(binary: Path, work: Path) -> LinuxCosts:
    binary, folder = binary.resolve(), work.resolve() / "linux"
    folder.mkdir(parents=True, exist_ok=True)
    run([HERE.parent / "get-linux", folder, HERE / "swapping_init.c",
         "virtio_mmio", "virtio_blk", "brd"], folder)
    with (folder / "drive").open("wb") as drive:
        drive.truncate(DRIVE_BYTES)
    # Counting instructions needs no caches. A quick clock makes the timer's interrupts rare.
    console = boot(binary, folder, "phases", "", ["--clock-mhz", "4000"])
    on_drive = fit(console, DRIVE)
    return {
        "kernel": noted(console, "kernel")[0],
        "first_touch": on_drive["first_touch"],
        "swap_in": on_drive["swap_in"],
        "eviction": on_drive["eviction"],
        "write_out": on_drive["write_out"],
        "scan": on_drive["scan"],
        "fit_error": on_drive["fit_error"],
        "ram_disk": fit(console, RAM_DISK),
        "table_scan": noted_number(console, "table_scan"),
        "zeroing": noted_number(console, "zeroing"),
        "copying": noted_number(console, "copying"),
        "comparison": compare(binary, folder),
    }
