"""The rules that make mutants of rtl/, and the sample of them that is tried."""
import hashlib
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

NAME = r"[a-z_]\w*(?:\[[^\[\]]*\])?"
END = r"(?=\s*(?:[;)?]|&&|\|\||$))"

# Each is a name, a pattern, and what takes its place.
RULES = [
    ("and-to-or", r"&&", "||"),
    ("or-to-and", r"\|\|", "&&"),
    ("no-first-term", rf"(?:(?<=\()|(?<=[^=!<>]= ))!?{NAME} (?:&&|\|\|) ", ""),
    ("no-later-term", rf" (?:&&|\|\|) !?{NAME}{END}", ""),
    ("equal-to-unequal", r" == ", " != "),
    ("unequal-to-equal", r" != ", " == "),
    ("top-bit-ignored", rf"(?<![:'\w])({NAME}) == ({NAME}){END}", r"\1 << 1 == \2 << 1"),
    ("low-bit-ignored", rf"(?<![:'\w])({NAME}) == ({NAME}){END}", r"\1 >> 1 == \2 >> 1"),
    ("bound-included", r" ([<>]) ", r" \1= "),
    ("bound-excluded", r" >= ", " > "),
    ("plus-to-minus", r" \+ ", " - "),
    ("minus-to-plus", r" - ", " + "),
    ("bit-and-to-or", r" & ", " | "),
    ("bit-or-to-and", r" [|^] ", " & "),
    ("no-negation", r"[!~](?!=)", ""),
    ("shift-reversed", r" << ", " >> "),
    ("shift-reversed", r" >> ", " << "),
    ("zero-to-one", r"(?<!\w)(1'b|')0", r"\g<1>1"),
    ("one-to-zero", r"(?<!\w)(1'b|')1", r"\g<1>0"),
    ("no-assignment", r"(?:[a-z_][\w\[\]]*|\{[^{}]*\}) +<= [^;]*;", ";"),
    ("top-bit-lost", r"([a-z_][\w\[\]]*) +<= ([a-z_][^;]*);", r"\1 <= $bits(\1)'(\2) << 1 >> 1;"),
]

# These say what is built, or exist only to quiet the linter.
NOT_LOGIC = re.compile(r"\s*(?:module|parameter|localparam|input|output|logic|typedef|genvar|for|"
                       r"generate|end else if .* : g_|if .* : g_|assign unused)")


class Mutant(NamedTuple):
    module: str
    line: int  # from 0
    rule: str
    right: str
    wrong: str  # the whole line

    @property
    def key(self) -> str:
        """Stays the same while the line does, wherever it moves."""
        text = " ".join(f"{self.module} {self.right} {self.wrong}".split())
        return hashlib.sha256(text.encode()).hexdigest()[:8]

    def applied_to(self, text: str) -> str:
        lines = text.splitlines()
        lines[self.line] = self.wrong
        return "\n".join(lines) + "\n"


def mutants_of(source: Path) -> Iterator[Mutant]:
    for number, line in enumerate(source.read_text().splitlines()):
        code = line.split("//")[0].rstrip()
        if NOT_LOGIC.match(code):
            continue
        for rule, pattern, replacement in RULES:
            for found in re.finditer(pattern, code):
                wrong = code[:found.start()] + found.expand(replacement) + code[found.end():]
                yield Mutant(source.stem, number, rule, code, wrong)


def sample(rtl: Path, count: int, seed: int) -> list[Mutant]:
    """Drawn by hash, so that an edit moves few, with at least two of each module that has logic."""
    def place(mutant: Mutant) -> str:
        return hashlib.sha256(f"{seed} {mutant.key}".encode()).hexdigest()

    # pagewave writes the socket's only logic afresh.
    by_module = [sorted(set(mutants_of(source)), key=place)
                 for source in sorted(rtl.glob("*.sv")) if source.stem != "scheme_socket"]
    chosen = [mutant for mutants in by_module for mutant in mutants[:2]]
    others = sorted((mutant for mutants in by_module for mutant in mutants[2:]), key=place)
    return sorted(chosen + others[:max(0, count - len(chosen))])
