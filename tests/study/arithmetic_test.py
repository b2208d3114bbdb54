"""The study's statistics, its fit and its prices, on numbers that can be checked by hand."""
import math
import sys
import unittest
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "scripts"))
from study_parts.intervals import interval, student_t  # noqa: E402
from study_parts.kernels import least_squares  # noqa: E402
from study_parts.pricing import COMPRESSED, SSD, Prices  # noqa: E402
from study_parts.schemes import BY_NAME  # noqa: E402

PRICES = Prices(
    {"first_touch": 1, "swap_in": 10, "eviction": 100, "write_out": 1000, "scan": 50,
     "ram_disk": {"first_touch": 1, "swap_in": 5, "eviction": 200, "write_out": 0, "scan": 50},
     "table_scan": 3, "comparison": {"kernel": {"cycles_per_instruction": 2}}},
    {"log_entry": 7, "score": 11, "score_on_chip": 13, "hardware_search": 17})
NOTHING = dict.fromkeys(["first_touches", "faults", "evictions", "writebacks", "pages_scanned",
                         "other_reads", "searches", "cycles"], 0)


class Arithmetic(unittest.TestCase):
    def test_student_t_is_that_of_the_printed_tables(self):
        for freedom, printed in ((1, 12.706), (4, 2.776), (10, 2.228)):
            self.assertAlmostEqual(student_t(freedom), printed, places=2)

    def test_interval_is_of_the_logarithms(self):
        found = interval(math.exp(log) for log in (-0.3, -0.2, -0.1, 0, 0.1))
        margin = 2.776 * math.sqrt(0.025 / 5)
        for ratio, log in zip(found, (-0.1, -0.1 - margin, -0.1 + margin)):
            self.assertAlmostEqual(math.log(ratio), log, places=3)
        self.assertFalse(found.excludes_one())
        self.assertTrue(interval([0.9, 0.91, 0.92]).excludes_one())

    def test_least_squares_finds_the_line(self):
        base, slope = least_squares([[1, 0], [1, 1], [1, 2]], [1, 2, 6])
        self.assertAlmostEqual(base, 0.5)
        self.assertAlmostEqual(slope, 2.5)

    def test_quicker_cpu_leaves_swap_as_slow(self):
        counts = NOTHING | {"first_touches": 4, "faults": 3, "evictions": 2, "writebacks": 1,
                            "cycles": 32}
        linux = BY_NAME["linux"]
        self.assertEqual(PRICES.cycles(linux, counts, SSD), 2500 + 4 * 320_000)
        self.assertEqual(PRICES.cycles(linux, counts, SSD._replace(speed=5)), 500 + 4 * 320_000)
        self.assertEqual(PRICES.cycles(linux, counts, COMPRESSED), 870 + 4 * 24_000)

    def test_each_scheme_pays_for_its_own_kind_of_read(self):
        counts = NOTHING | {"pages_scanned": 1, "other_reads": 1, "searches": 1}
        for name, reads in (("mglru", 50 + 3), ("LRU log", 50 + 7), ("LRU in PTEs", 50 + 11),
                            ("LRU stamps", 50 + 13), ("aging in software", 3 + 11)):
            self.assertEqual(PRICES.instructions(BY_NAME[name], counts, SSD), reads + 17, name)


if __name__ == "__main__":
    unittest.main()
