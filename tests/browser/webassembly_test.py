"""The WebAssembly prints what the native build does, though its size_t has only 32 bits."""
import json
import random
import subprocess
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent


def both(*words):
    done = subprocess.run([HERE / "both-builds", *words], capture_output=True, text=True)
    if done.returncode != 0:
        raise AssertionError(done.stderr)
    return done.stdout


class WebAssembly(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        # Pages that differ only above bit 32 of their number, in two processes.
        draw = random.Random(1)
        cls.trace = Path(folder.name, "wide.trace")
        cls.trace.write_text("".join(
            f"{draw.randrange(5) << 44 | draw.randrange(2) << 32 | draw.randrange(3) << 12:#x} "
            f"{draw.choice('RRW')} {index // 90 % 2}\n" for index in range(1500)))
        cls.wide = [cls.trace, "--third-field", "pid", "--tick", "17", "--json"]

    def test_every_policy_above_4_gib(self):
        catalogue = json.loads(subprocess.check_output([HERE / "../../build/web/pagewave",
                                                        "catalogue"]))
        policies = [policy["name"] for policy in catalogue["policies"]] + [
            f"lru:hw={kind}" for kind in ("pte", "tlb", "list", "matrix", "cached", "log")]
        printed = both("sweep", *self.wide, "--frames", "7,20", "--policy", ",".join(policies))
        results = [json.loads(line) for line in printed.splitlines()]
        self.assertEqual([result["compulsory_faults"] for result in results],
                         [60] * 2 * len(policies))

    def test_systemc_with_a_large_machine(self):
        for machine in ("--machine skylake --memory 4G --disk hdd --check",
                        "--frames 9 --refill software --mode sv57 --disk-latency 5000000000"):
            self.assertGreater(json.loads(both("run", *self.wide, *machine.split()))["cycles"], 0)

    def test_physical_addresses_above_4_gib(self):
        printed = both(*"run --physical --l1 64:ways=2:line=16 --json --refs".split(),
                       "0x100000000,0x200000000,0x100000000,0x0")
        self.assertEqual(json.loads(printed)["caches"]["l1"]["misses"], 3)

    def test_a_sample_of_more_than_32_bits(self):
        policy = "lru:search=sample:draws=62525:batch=68692"  # 2^32 + 4 scores
        self.assertIn("page_faults", both("run", *self.wide, "--frames", "9", "--policy", policy))

    def test_quizzes(self):
        for kind in ("replacement", "aging", "tlb", "translation", "nru", "levels", "cache"):
            self.assertIn("answers", both("quiz", kind, "--seed", "99999999999", "--json"))


unittest.main()
