"""The study's programs. Each is Debian's, and works on real data from one of Debian's packages."""
import shlex
from functools import partial
from pathlib import Path
from typing import Callable, NamedTuple

from .commands import run

Command = list[str]

WORDNET = "/usr/share/wordnet"
WORD_LISTS = "/usr/share/dict"
PICTURES = "/usr/share/backgrounds/mate"
ZLIB_EXAMPLES = "/usr/share/doc/zlib1g-dev/examples"
LARGE_PICTURE = "abstract/Elephants_5640x3172.jpg"


class Program(NamedTuple):
    does: str  # and to what input
    prepare: Callable[[Path], Command]  # leaves any files that the command needs in that folder
    status: int = 0  # with which it ends


def as_it_is(*command: str) -> Callable[[Path], Command]:
    return lambda _: list(command)


def compile_c(source: str, folder: Path) -> Command:
    run(["gcc", "-E", f"{ZLIB_EXAMPLES}/{source}", "-o", "source.i"], folder)
    compiler = run(["gcc", "-print-prog-name=cc1"], folder).stdout.strip()
    return [compiler, "-quiet", "-O2", "source.i"]


def link(folder: Path) -> Command:
    """With the arguments that g++ would pass, less those for link-time optimisation."""
    (folder / "hello.cpp").write_text('#include <iostream>\nint main() { std::cout << "hi"; }\n')
    run(["g++", "-c", "hello.cpp"], folder)
    steps = run(["g++", "-###", "-static", "-fno-use-linker-plugin", "hello.o"], folder).stderr
    linker = next(line for line in steps.splitlines() if "collect2" in line)
    return ["ld.gold", *shlex.split(linker)[1:]]


def check_spelling(words: str, licence: str, folder: Path) -> Command:
    (folder / "spell.pl").write_text(r"""
        open my $list, '<', shift or die;
        $known{$_} = 1 while <$list>;
        while (<>) { $known{lc "$_\n"} or print "$_\n" for /[a-z]+/gi }
    """)
    return ["perl", "spell.pl", words, f"/usr/share/common-licenses/{licence}"]


def look_up(kind: str, letters: str, _: Path) -> Command:
    program = ("NR == FNR { meaning[substr($0, 1, 8)] = $0; next }"
               f"/^[{letters}]/ {{ print $1, meaning[$NF] }}")
    return ["mawk", program, f"{WORDNET}/data.{kind}", f"{WORDNET}/index.{kind}"]


def compile_python(_: Path) -> Command:
    return ["python3", "-S", "-c", "import ast, os\n"
            "source = open(os.path.dirname(os.__file__) + '/argparse.py').read()\n"
            "compile(ast.parse(source), 'argparse', 'exec')"]


def query(_: Path) -> Command:
    return ["sqlite3", "-readonly", "/usr/share/proj/proj.db", """
        pragma cache_size = -100000;
        pragma temp_store = memory;
        select extent.name, count(*) from projected_crs as map
          join usage on object_table_name = 'projected_crs'
            and object_auth_name = map.auth_name and object_code = map.code
          join extent on extent.auth_name = extent_auth_name and extent.code = extent_code
          group by 1 order by 2 desc;
        select name, alt_name from alias_name join projected_crs using (auth_name, code) order by 2;
    """]


def decode(picture: str, folder: Path) -> None:
    run(["djpeg", "-outfile", "picture.ppm", f"{PICTURES}/{picture}"], folder)


def rotate(picture: str, folder: Path) -> Command:
    decode(picture, folder)
    return ["gm", "convert", "picture.ppm", "-rotate", "90", "ppm:-"]


def find_edges(folder: Path) -> Command:
    decode(LARGE_PICTURE, folder)
    (folder / "edges.py").write_text("""
import numpy
with open("picture.ppm", "rb") as file:
    _, size, _ = file.readline(), file.readline(), file.readline()
    width, height = map(int, size.split())
    green = numpy.fromfile(file, numpy.uint8).reshape(height, width, 3)[:, :, 1].astype("float32")
for _ in range(2):
    green[1:-1, 1:-1] = (green[:-2, 1:-1] + green[2:, 1:-1] + green[1:-1, :-2] + green[1:-1, 2:]) / 4
down, across = numpy.gradient(green)
print(numpy.sqrt(down * down + across * across).max())
""")  # noqa: E501 (a line of the recorded script)
    return ["python3", "edges.py"]


# The longest come first, so that the cores finish together.
PROGRAMS = {
    "gm": Program("GraphicsMagick turns an 18-megapixel picture on its side",
                  partial(rotate, LARGE_PICTURE)),
    "numpy": Program("blurs the same picture, and finds its edges", find_edges),
    "gcc": Program("its compiler proper, `cc1 -O2`, on zlib's example `zpipe.c`",
                   partial(compile_c, "zpipe.c")),
    "gold": Program("links a C++ hello-world statically, with the C and C++ libraries", link),
    "python": Program("parses and compiles its own `argparse.py`", compile_python),
    "perl": Program("checks the GPL's spelling against an American word list",
                    partial(check_spelling, f"{WORD_LISTS}/american-english", "GPL-3")),
    "mawk": Program("loads the meanings of WordNet's nouns, and looks up those from a to c",
                    partial(look_up, "noun", "a-c")),
    "sqlite": Program("runs two sorted joins on PROJ's database of map projections", query),
    "sort": Program("sorts the meanings of WordNet's nouns by their words",
                    as_it_is("sort", "--parallel=1", "-k5", f"{WORDNET}/data.noun")),
    "diff": Program("compares a large American word list with the British one",
                    as_it_is("diff", f"{WORD_LISTS}/american-english-huge",
                             f"{WORD_LISTS}/british-english-huge"), status=1),
    "jpegtran": Program("turns a 4-megapixel JPEG photograph on its side",
                        as_it_is("jpegtran", "-rotate", "90", f"{PICTURES}/nature/LadyBird.jpg")),
}

# These choose each scheme's settings, and are not reported.
FOR_TUNING = {
    "gm, tuning": Program("a smaller picture", partial(rotate, "nature/Storm.jpg")),
    "gcc, tuning": Program("another file", partial(compile_c, "fitblk.c")),
    "perl, tuning": Program("another list and text",
                            partial(check_spelling, f"{WORD_LISTS}/british-english", "GFDL")),
    "mawk, tuning": Program("adjectives", partial(look_up, "adj", "a-z")),
}
