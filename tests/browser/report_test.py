"""The charts of --report, in a browser. usage: report_test.py PAGEWAVE"""
import json
import sys
import unittest
from xml.etree import ElementTree

from support import EXAMPLES, By, PageTest, Select, webdriver


class Report(PageTest):
    def open(self, name):
        super().open(name)
        self.look()

    def test_long_run(self):
        workload = "phases:pages=3000:set=60:length=200000:refs=3000000:writes=20"
        self.pagewave(*f"run --workload {workload} --policy aging --engine fast "
                      "--report r.html".split())
        self.assertLess((self.folder / "r.html").stat().st_size, 2 << 20)
        self.open("r.html")
        self.assertEqual(self.table_of("Working-set size")[0], ["w(k)", "1", "1"])
        self.assertIn("The fast engine has no wires", self.section("Waveform").text)

    def test_tlb_sweep(self):
        sweep = "sweep --workload zipf:pages=50:refs=2000 --report r.html --tlb-policy lru,fifo"
        points = self.pagewave(*f"{sweep} --tlb-entries 0,2,4,8,16,32 --json".split()).splitlines()
        self.open("r.html")
        titles = [title.text for title in self.all("h2")]
        self.assertEqual(titles[0], "TLB hit rate against tlb-entries")
        self.assertNotIn("Faults against tlb-entries", titles)
        name, entries, rate = self.table_of(titles[0])[-1]
        self.assertEqual((name, entries), ("tlb-policy fifo", "32"))
        self.assertAlmostEqual(float(rate), json.loads(points[-1])["tlb_hits"] / 20)
        self.pagewave(*sweep.split())
        self.open("r.html")
        self.assertEqual([row[0] for row in self.table_of("TLB hit rate")],
                         ["tlb-policy lru", "tlb-policy fifo"])

    def test_sweep(self):
        output = self.pagewave("sweep", "--config", EXAMPLES / "experiment.toml", "--json",
                               "--out", "stored")
        first = json.loads(output.splitlines()[0])
        self.pagewave("report", "stored")
        self.open("stored/report.html")
        self.assertIn("experiment.toml --json --out stored", self.all("pre.command")[0].text)

        faults = self.table_of("Faults against frames")
        self.assertIn(["lru", "2", f"{first['page_faults']:,}"], faults)
        self.assertIn(["opt, the floor", "2", f"{first['opt_faults']:,}"], faults)
        chart = self.section("Faults against frames")
        point = chart.find_element(By.CSS_SELECTOR, ".has-tip")
        webdriver.ActionChains(self.browser).move_to_element(point).perform()
        self.assertIn("page faults: ", self.all("#tip")[0].text)

        self.press("Save as SVG", chart)
        saved = ElementTree.fromstring(self.saved("faults-against-frames.svg"))
        self.assertIn("page faults", "".join(saved.itertext()))

        Select(self.all("select")[0]).select_by_visible_text("2")
        self.assertEqual(self.table_of("Where the cycles go")[0][-1], f"{first['cycles']:,}")

    def test_pareto_front(self):
        # With one frame the faults are alike, so the counter alone buys nothing.
        self.pagewave(*"sweep --workload zipf --policy fifo,lru:hw=pte,lru,opt --frames 1,30 "
                      "--report r.html".split())
        self.open("r.html")

        def front():
            return {row[0]: row[-1] for row in self.table_of("Time against bits of state")}

        self.assertEqual(front(), {"fifo": "yes", "lru:hw=pte": "yes", "lru": "yes"})
        Select(self.all("select")[0]).select_by_visible_text("1")
        self.assertEqual(front(), {"fifo": "yes", "lru:hw=pte": "", "lru": ""})

    def test_keys_and_presets(self):
        self.pagewave(*"sweep --workload zipf --policy aging:bits=1..4,clock --disk ssd,hdd "
                      "--frames 8 --report r.html".split())
        self.open("r.html")
        Select(self.all("select[name='disk']")[0]).select_by_visible_text("hdd")
        seek = Select(self.all("select[name='disk-seek']")[0])
        self.assertEqual(seek.first_selected_option.text, "8000000")
        against = Select(self.all("select[name='plot against']")[0])
        against.select_by_visible_text("bits of the policy")
        rows = self.table_of("Faults against bits")
        self.assertEqual([row[1] for row in rows if row[0] == "aging"], ["1", "2", "4"])
        self.assertEqual(len(self.table_of("Faults")), 5)

    def test_sweeps_in_one_folder_stay_apart(self):
        self.pagewave(*"sweep --workload loop --policy lru,clock --frames 4,8 --out mixed".split())
        self.pagewave(*"sweep --refs 1,2,3,4,1,2,5,1,2,3,4,5 --policy fifo "
                      "--frames 3,4 --out mixed".split())
        self.pagewave(*"sweep --workload zipf:writes=50 --swap 4 --out mixed "
                      "--report mixed/r.html".split())
        self.pagewave("report", "mixed")
        self.open("mixed/report.html")
        self.assertIn("1 of the 7 runs are left out", self.all(".notice")[0].text)
        Select(self.all("select[name='trace']")[0]).select_by_visible_text("--refs")
        self.assertEqual({row[0] for row in self.table_of("Faults against frames")},
                         {"fifo", "opt, the floor"})
        self.assertIn("anomaly: fifo at 4 frames", self.section("Faults against frames").text)
        self.assertEqual(len(self.all(".callout")), 1)

    def test_lru_curve_of_only_some_runs(self):
        # Either half may come first in the folder, so each takes a turn without the curve.
        for plain, curved in ((2, 3), (3, 2)):
            folder = f"curve-at-{curved}"
            sweep = f"sweep --refs 1,2,3,1,2,4 --policy fifo --out {folder}"
            self.pagewave(*f"{sweep} --frames {plain}".split())
            self.pagewave(*f"{sweep} --frames {curved} --lru-curve".split())
            self.pagewave("report", folder)
            self.open(f"{folder}/report.html")
            Select(self.all("select[name='frames']")[0]).select_by_visible_text(str(curved))
            names = {row[0] for row in self.table_of("Miss-ratio curve")}
            self.assertEqual(names, {"lru, in every size", "fifo"})

    def test_each_fpga_is_shown_apart(self):
        self.pagewave(*"sweep --refs 1,2 --policy fifo,clock,lru --frames 2 --out fpga".split())
        placed = {"fifo": ("A", 500, 60.5, None), "clock": ("A", 1600, None, "needs more"),
                  "lru": ("B", 700, 30, None)}
        for path in (self.folder / "fpga").glob("point-*.json"):
            point = json.loads(path.read_text())
            figures = zip(("device", "luts", "mhz", "shortage"), placed[point["config"]["policy"]])
            point["cost"] = {"fpga": dict(figures, flip_flops=9, block_rams=0,
                                          capacity={"logic_cells": 1280, "block_rams": 16})}
            path.write_text(json.dumps(point))
        self.pagewave("report", "fpga")
        self.open("fpga/report.html")
        self.assertEqual(self.table_of("LUTs on the A"), [["fifo", "500"], ["clock", "1,600"]])
        self.assertIn("no: needs more", self.section("The whole MMU on the A").text)
        self.assertIn("lru 700 9 0 30 yes", self.section("The whole MMU on the B").text)

    def test_thrashing(self):
        self.pagewave("sweep", "--config", EXAMPLES / "thrashing.toml", "--report", "r.html")
        self.open("r.html")
        self.assertEqual(len(self.table_of("CPU utilisation against processes")), 24)

    def test_names_stay_text(self):
        name = "</script><img src=x>{code}&amp;<!--<script>"
        (self.folder / name).parent.mkdir()
        (self.folder / name).write_text("0x1000 R\n")
        for command in ("run", "sweep"):
            self.pagewave(command, name, "--report", "r.html")
            self.open("r.html")
            self.assertEqual(self.all("h1")[0].text, f"pagewave {command}: {name}")
            self.assertEqual(self.all("img"), [])


unittest.main(argv=sys.argv[:1])
