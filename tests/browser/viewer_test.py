"""The stepper and the waveform of the native pages. usage: viewer_test.py PAGEWAVE"""
import json
import subprocess
import sys
import unittest
from xml.etree import ElementTree

from selenium.webdriver.common.keys import Keys
from support import EXAMPLES, PAGEWAVE, ROOT, PageTest, webdriver

CLOCK = "run --refs 7,0,1,2,0,3w,0,4,2,3,0,3,2 --frames 3 --policy clock --mode sv32".split()


class Viewer(PageTest):
    def report(self, *words):
        self.pagewave(*words, "--report", "r.html")
        self.open("r.html")

    def stages(self, count):
        """For each: its sentence, the part that is highlighted, and what the waveform says."""
        return self.browser.execute_script("""
            const next = [...document.querySelectorAll("button")]
              .find((button) => button.textContent === "Next");
            return Array.from({ length: arguments[0] }, () => {
              const seen = [document.querySelector("#step-text").textContent,
                            document.querySelector(".part.active").dataset.part,
                            document.querySelector("#wave-readout").textContent.split(/\\d: /)[1]];
              next.click();
              return seen;
            });""", count)

    def signals(self):
        return self.texts("#waves .signal > title")

    def value_of(self, path):
        return self.texts("#waves .signal > text:nth-of-type(2)")[self.signals().index(path)]

    def test_each_stage_of_a_fault_moves_the_cursor(self):
        self.report(*CLOCK)
        for _ in range(3):
            self.press("Next fault")
        root = ["The walker reads entry 0 of the root table (level 1), which points to the next "
                "table, at 0x5000.", "table", "walk at level 1"]
        self.assertEqual(self.stages(14), [
            ["The CPU reads page 2.", "address", "lookup"],
            ["The TLB compares page 2 with all its entries, and misses.", "tlb", "lookup"],
            root,
            ["The walker reads entry 2 of the second table (level 0), which is not valid.",
             "table", "walk at level 0"],
            ["Page 2 is not in memory, so this is a page fault, which the OS must handle.",
             "frames", "trap"],
            ["The OS looks for a victim, and clears R in the pages that it passes over.", "frames",
             "OS: victim"],
            ["The victim is page 7, in frame 0: first under the hand with R clear.", "frames",
             "OS: victim"],
            ["The OS fences the TLB, which forgets each page whose PTE has changed.", "tlb",
             "OS: victim"],
            ["The disk reads page 2 into frame 0, and the OS maps it.", "frames", "disk"],
            ["The access starts again: the TLB compares page 2 with all its entries, and misses.",
             "tlb", "lookup"],
            root,
            ["The walker reads entry 2 of the second table (level 0), which points to frame 0.",
             "table", "walk at level 0"],
            ["The walker writes that PTE back with R set, since the page is being used.", "table",
             "set R"],
            ["The TLB keeps the translation of page 2.", "tlb", "refill"]])
        self.look()

    def test_the_victim_is_shown_as_the_hand_found_it(self):
        self.report(*CLOCK)
        self.all("#history th[scope=col]")[3].click()
        self.stages(5)
        self.assertEqual(self.texts("[data-part=frames] td:nth-child(4)"), ["1 0"] * 3)
        self.stages(1)
        self.assertEqual(self.texts("[data-part=frames] tr.found td")[:4], ["▶", "0", "7", "0"])

    def test_the_cursor_keeps_to_the_stages_on_other_machines(self):
        for machine, lanes in (
                ("--l2-tlb-entries 4", ["lookup", "second TLB", "walk at level 0", "trap", "disk",
                                        "lookup", "second TLB", "walk at level 0", "set R"]),
                ("--refill software", ["lookup", "trap", "OS: refill", "OS: fault", "disk",
                                       "lookup", "trap", "OS: refill", "OS: refill", "lookup"])):
            self.report(*f"run --refs 1 --address-bits 16 {machine}".split())
            self.assertEqual([stage[2] for stage in self.stages(len(lanes) + 1)[1:]], lanes)

    def test_fields_and_the_set_that_is_searched(self):
        self.report("run", "--config", EXAMPLES / "exercises/printed-state.toml")
        self.assertEqual(self.texts("[data-part=address] code"), ["000111", "010110"])
        self.assertEqual(self.texts("[data-part=physical] code"), ["····", "······"])
        self.assertEqual(self.stages(1)[0][2], "lookup")
        self.assertEqual(self.texts("[data-part=tlb] code"), ["0001", "11"])
        self.assertEqual(self.texts("[data-part=tlb] tr.found td"),
                         ["▶", "0x3", "0", "0x1", "0x7", "0xd"])
        self.assertEqual(self.texts("[data-part=tlb] tr.searched td")[:3], ["?", "0x3", "1"])
        self.assertEqual(self.stages(3)[1:], [
            ["Frame 0xd and the offset make physical address 0x356, which holds the byte 0xf0.",
             "physical", "data"],
            ["The L1 cache searches set 0x5 for tag 0x1a, and hits.", "l1", "data"]])
        self.assertIn("count the frames from 0, in this order: 0xa, 0xd",
                      self.section("Waveform").text)
        self.look()

    def test_aging_registers_shift(self):
        self.report("run", "--config", EXAMPLES / "exercises/aging.toml")
        self.all(".chips button")[6].click()
        self.assertEqual(self.texts(".shifted"), ["1100", "0100", "1100"])
        self.assertEqual(self.texts("[data-part=frames] td:last-child del"), ["1000"] * 3)
        self.assertEqual(self.stages(1)[0][2], "tick")
        self.assertIn("0110", self.text("#history"))

    def test_the_cursor_moves_the_steps(self):
        self.report(*"run --refs 1,2w,1,3 --frames 2 --mode sv32".split())
        told = {}
        for _ in range(80):
            self.one("#waves").send_keys(Keys.SHIFT, Keys.RIGHT)
            told[self.text("#wave-readout").split(": ", 1)[1]] = self.text("#step-text")
            if "search" in told:
                break
        self.assertEqual(told["search"], "The victim is page 2, in frame 1: least recently used.")
        self.assertIn("with M set", told["set R and M"])
        self.assertIn("Page 3 is not in memory", told["trap"])

        self.press("Fit")
        waves = self.one("#waves")
        self.browser.execute_script("arguments[0].scrollIntoView()", waves)
        near_left = 350 - waves.size["width"] // 2
        actions = webdriver.ActionChains(self.browser)
        actions.move_to_element_with_offset(waves, near_left, 0).click().perform()
        self.assertIn("Reference 0", self.text("#step-place"))

    def test_signals_radix_zoom_and_saving(self):
        window = "--waves-from eviction:1 --waves-for refs:1".split()
        self.pagewave(*CLOCK, *window, "--waves", "w.vcd")
        self.assertIn("open w.html", self.pagewave(*CLOCK, *window, "--waves", "w.html"))
        self.open("w.html")
        self.assertEqual(self.texts(".chips button"), ["2F"])
        self.assertEqual(self.value_of("mmu.tlb.req_vaddr_i"), "0x2000")
        self.choose("radix", "decimal")
        self.assertEqual(self.value_of("mmu.tlb.req_vaddr_i"), "8192")

        self.unfold("Choose signals")
        self.until(lambda: self.all("input[name='os.page_faults']"))[0].click()
        self.one("input[name='clock.clk']").click()
        self.assertEqual(self.value_of("os.page_faults"), "3")
        self.assertNotIn("clock.clk", self.signals())

        self.assertNotIn("disk", self.texts("#waves .lane text"))
        self.press("Fit")
        self.assertIn("disk", self.texts("#waves .lane text"))
        self.look()
        self.press("Save as SVG")
        picture = list(ElementTree.fromstring(self.saved("waveform.svg")).itertext())
        self.assertIn("os.page_faults", picture)
        self.assertIn("trap", picture)
        self.press("Save the VCD")
        self.assertEqual(self.saved("waveform.vcd"), (self.folder / "w.vcd").read_text())
        for _ in range(4):
            self.press("Zoom in")
        self.assertNotIn("disk", self.texts("#waves .lane text"))

    def test_a_long_waveform_draws_no_more_than_fits(self):
        run = "run --workload uniform:pages=40:refs=400 --frames 8 --waves long.html --json"
        cycles = json.loads(self.pagewave(*run.split()))["cycles"]
        self.open("long.html")
        self.one("#waves").send_keys(Keys.END)
        self.assertIn(f"Cycle {cycles:,}", self.text("#wave-readout"))
        self.assertGreater(float(self.one("#waves + input").get_attribute("max")), 100_000)
        for _ in range(12):
            self.press("Zoom out")
            self.assertLess(len(self.one("#waves").get_attribute("innerHTML")), 300_000)
        self.look()

    def test_plain_dumps_and_true_time(self):
        self.pagewave(*CLOCK, *"--waves w.html --waves-plain --waves-wait 0".split())
        self.open("w.html")
        self.assertEqual([stage[2] for stage in self.stages(6)[2:]],
                         ["walk at level 1", "trap", "disk", "lookup"])

    def test_a_mismatch_opens_at_the_first_difference(self):
        (self.folder / "mine").mkdir()
        source = (ROOT / "rtl/tlb.sv").read_text()
        (self.folder / "mine/tlb.sv").write_text(
            source.replace("<= req_vaddr_i", "<= req_vaddr_i | 64'd1 << 50", 1))
        verify = "verify tlb --mode sv39 --tlb-entries 2 --rtl-dir mine".split()
        failed = subprocess.run([PAGEWAVE, *verify], cwd=self.folder, capture_output=True,
                                text=True)
        self.assertIn("open mismatch.html", failed.stderr)
        self.open("mismatch.html")
        self.assertIn(self.text(".notice"), failed.stderr)
        cycle = self.text(".notice").split("cycle ")[1].split(":")[0]
        self.assertEqual(self.text("#wave-readout"), f"Cycle {int(cycle):,}: differs")
        signal = self.text(".notice").split("signal ")[1].split(":")[0]
        self.assertEqual(self.signals()[1:3], [f"model.tlb.{signal}", f"rtl.tlb.{signal}"])
        self.assertIn("inside.tlb.state_q", self.signals())
        self.look()
        self.one("#waves").send_keys(Keys.LEFT)
        self.assertIn("the two agree", self.text("#wave-readout"))


unittest.main(argv=sys.argv[:1] + sys.argv[2:])
