"""The study's programs, and the seeded inputs that they are recorded on."""
import random
from pathlib import Path
from typing import Callable

Command = list[str]


def skewed(draw: random.Random, count: int) -> int:
    """One of `count` things. Half of all draws fall on an eighth of them, which are scattered."""
    return int(count * draw.random() ** 3) * 7919 % count


def text(draw: random.Random, letters: int) -> str:
    return draw.randbytes(letters // 2).hex()


def sqlite(draw: random.Random, folder: Path) -> Command:
    rows = 15_000
    (folder / "work.sql").write_text(f"""
        create table page(id integer primary key, visits integer, body blob);
        insert into page select value, 0, zeroblob(3000) from generate_series(0, {rows - 1});
        create table visit(id integer);
        insert into visit select value from json_each('{[skewed(draw, rows) for _ in range(12_000)]}');
        select sum(visits) from (select id from visit limit 6000) cross join page using (id);
        select count(*) from page where visits = 0;
        update page set visits = 1 where id in (select id from visit limit 1000);
        select sum(visits) from (select id from visit limit -1 offset 6000) cross join page using (id);
    """)  # noqa: E501 (to wrap the input would change the recording)
    return ["sqlite3", ":memory:", ".read work.sql"]


def sort(draw: random.Random, folder: Path) -> Command:
    (folder / "lines").write_text("".join(text(draw, 600) + "\n" for _ in range(110_000)))
    return ["sort", "--parallel=1", "--buffer-size=200M", "lines"]


def zstd(draw: random.Random, folder: Path) -> Command:
    """A backup, most of whose blocks it has seen before."""
    blocks = [draw.randbytes(16384) for _ in range(400)]
    (folder / "backup").write_bytes(b"".join(blocks[skewed(draw, 400)] for _ in range(1050)))
    return ["zstd", "-1", "--long=25", "--zstd=hlog=22,lhlog=22,lhrlog=8", "--single-thread",
            "--no-asyncio", "--no-check", "-c", "backup"]


def mawk(draw: random.Random, folder: Path) -> Command:
    keys = 70_000
    (folder / "keys").write_text("".join(f"k{skewed(draw, keys)}\n" for _ in range(100_000)))
    program = ('BEGIN { record = sprintf("%1500s", "") } !seen[$1]++ { table[$1] = $1 record } '
               '{ total += length(table[$1]) }')
    return ["mawk", program, "keys"]


def python(draw: random.Random, folder: Path) -> Command:
    """Breadth-first searches of a graph whose edges mostly join near neighbours."""
    (folder / "search.py").write_text(f"""
import _random
def main(nodes, draw):
    edges = [((node + 1) % nodes, (node + 60) % nodes, int(draw() * nodes) if node % 50 == 0 else node, bytearray(3100))
             for node in range(nodes)]
    for mark in 1, 2:
        queue = [int(draw() * nodes)]
        for node in queue:
            for other in edges[node][:3]:
                state = edges[other][3]
                if state[0] != mark:
                    state[0] = mark
                    queue.append(other)
main(19500, _random.Random({draw.getrandbits(32)}).random)
""")  # noqa: E501 (to wrap the input would change the recording)
    return ["python3", "-S", "search.py"]


PROGRAMS: dict[str, Callable[[random.Random, Path], Command]] = {
    program.__name__: program for program in (sqlite, sort, zstd, mawk, python)
}
