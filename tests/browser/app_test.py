"""The page that scripts/web builds. usage: app_test.py PAGEWAVE PAGEWAVE.html"""
import gzip
import json
import os
import random
import re
import shutil
import subprocess
import sys
import unittest

from selenium.webdriver.common.keys import Keys
from support import EXAMPLES, PAGEWAVE, ROOT, PageTest, webdriver

BELADY = "1,2,3,4,1,2,5,1,2,3,4,5"


class App(PageTest):
    def start(self, link=""):
        shutil.copy(sys.argv[2], self.folder / "page.html")
        self.open("page.html", link)

    def type(self, selector, text):
        self.one(selector).send_keys(Keys.CONTROL, "a")
        self.one(selector).send_keys(text)

    def cell(self, label):
        return f"input[aria-label='{label}']"

    def counts(self):
        self.settle()
        return {re.sub("(?<=miss)es$|(?<!s)s$", "", words): int(count.replace(",", ""))
                for count, words in zip(self.texts("#counts b"), self.texts("#counts span"))}

    def assert_answer_is_native(self, *words):
        native = json.loads(self.pagewave("run", *words, "--json"))
        counts = self.counts()
        self.assertEqual((counts.get("page fault", 0), counts["cycle"]),
                         (native["page_faults"], native["cycles"]))

    def assert_command_is_equal(self):
        self.settle()
        self.press("Save the config file")
        config = self.saved("exercise.toml")
        (self.folder / "mine").mkdir(exist_ok=True)
        (self.folder / "mine/exercise.toml").write_text(config)
        self.assert_answer_is_native("--config", "mine/exercise.toml")
        path = f"{os.path.dirname(PAGEWAVE)}:{os.environ['PATH']}"
        printed = subprocess.check_output(self.text("#solved pre.command") + " --json", shell=True,
                                          cwd=self.folder / "mine", env={"PATH": path})
        self.assertEqual(json.loads(printed)["cycles"], self.counts()["cycle"])

    def drop(self, path):
        for kind in ("dragEnter", "dragOver", "drop"):
            data = {"items": [], "files": [str(path)], "dragOperationsMask": 1}
            self.browser.execute_cdp_cmd("Input.dispatchDragEvent",
                                         {"type": kind, "x": 300, "y": 30, "data": data})

    def test_it_opens_solved_and_answers_a_pasted_string(self):
        self.start()
        self.assertLess(os.path.getsize(sys.argv[2]), 5_000_000)
        self.assertEqual(self.counts()["page fault"], 12)
        self.assertEqual(self.texts("#solved h2")[:3], ["Answer", "Step through", "Waveform"])
        self.look()
        self.type("[name=refs]", BELADY)
        self.choose("policy", "fifo")
        self.assertEqual(self.counts()["page fault"], 9)
        self.type("[name=frames]", "4")
        self.assertEqual(self.counts()["page fault"], 10)
        self.assertEqual("".join(self.texts("#history .victim")), "123451")
        self.assert_command_is_equal()

    def test_bad_input_leaves_no_old_answer(self):
        self.start()
        self.type("[name=frames]", "many")
        self.settle()
        self.assertRegex(self.text("[role=alert]"), "^--frames.*many")
        self.assertEqual(self.all("#counts"), [])
        self.look()

    def test_grids(self):
        self.start("#v=1&refs=0x2A4,0x51C&mode=sv32&page-size=256")
        self.choose("format", "addresses")
        self.unfold("The machine")
        self.type("[name=address-bits]", "12")
        self.unfold("The page table, TLB")
        self.one(self.cell("Page table, row 1, page")).send_keys(
            "2", Keys.TAB, "7", Keys.DOWN, "3", Keys.SHIFT, Keys.TAB, Keys.NULL, "5")
        self.type(self.cell("TLB, row 1, page"), "05")
        self.assertEqual((self.counts()["page fault"], self.counts()["TLB hit"]), (0, 1))
        self.assertIn("0x7a4", self.section("Answer").text)

        self.type("[name=l1]", "64:ways=1:line=16")
        self.choose("another option", "cache-tables")
        self.press("Add")
        self.choose("cache-tables", "0")
        self.assertEqual(self.counts()["L1 miss"], 2)
        self.type(self.cell("L1 cache, row 1, address"), "0x7a0")
        self.assertEqual(self.counts()["L1 miss"], 1)
        self.assert_command_is_equal()
        self.look()

        self.type(self.cell("Page table, row 2, page"), "2")
        self.settle()
        self.assertRegex(self.text("[role=alert]"), "^Page table, row 2: ")
        self.one("[aria-label='Page table, remove row 2']").click()
        self.one("[aria-label='TLB, remove row 1']").click()
        self.assertEqual(self.counts()["page fault"], 1)

    def test_each_worked_exercise_is_its_file(self):
        self.start()
        for path in sorted((EXAMPLES / "exercises").glob("*.toml")):
            with self.subTest(path.name):
                self.one(f"[name=example] [value='{path.stem}']").click()
                self.assert_answer_is_native("--config", path)

    def test_each_scene_of_the_tour_has_its_waveform(self):
        self.start("#v=1&example=4-fault")
        self.assertIn("The walk ends in cycle 284", self.text("#scene"))
        self.assert_command_is_equal()
        self.look()
        for path in sorted((ROOT / "waves").glob("*.toml")):
            with self.subTest(path.name):
                self.one(f"[name=example] [value='{path.stem}']").click()
                self.settle()
                self.assertNotIn("outside", self.text("#wave-readout"))
                self.browser.execute_script("scrollTo(0, 0)")
                self.browser.execute_script("arguments[0].click()", self.button("Save the VCD"))
                self.assertEqual(self.saved("waveform.vcd"), path.with_suffix(".vcd").read_text())

    def test_a_books_rules_keep_the_question(self):
        self.start("#v=1&refs=1,2,3,1,4,1&frames=3&policy=clock&tlb-entries=2")
        self.assertEqual(self.counts()["page fault"], 5)
        self.choose("rules", "R is clear in a new page")
        self.assertEqual(self.counts()["page fault"], 4)
        for path in sorted((EXAMPLES / "rules").glob("*.toml")):
            with self.subTest(path.name):
                self.choose("policy", "fifo")
                self.one(f"[name=rules] [value='{path.stem}']").click()
                policy = [] if "policy" in path.read_text() else ["--policy", "fifo"]
                self.assert_answer_is_native("--config", path, "--refs", "1,2,3,1,4,1",
                                             "--frames", "3", *policy)

    def test_comparing_marks_beladys_anomaly(self):
        self.start(f"#v=1&refs={BELADY}")
        self.press("Compare")
        self.type("[name=policies]", "fifo lru")
        self.type("[name=sizes]", "3 4")
        self.settle()
        self.assertIn("more faults: fifo at 4 frames.", self.section("Faults against frames").text)
        self.assertEqual(len(self.all("#compared .callout")), 1)
        self.assertEqual(self.table_of("Faults against frames"),
                         [["fifo", "3", "9"], ["fifo", "4", "10"],
                          ["lru", "3", "10"], ["lru", "4", "8"]])
        self.look()
        self.start(f"#v=1&view=compare&refs={BELADY}&tlb-entries=1,4&clock=free")
        self.assertIn("holds a list", self.text("[role=alert]"))

    def test_a_long_trace_shows_progress_and_stops(self):
        draw = random.Random(1)
        lines = "".join(f"{0x7ffe00000000 + (int(draw.paretovariate(1.2)) << 12):x} "
                        f"{'RRRW'[index % 4]}\n" for index in range(1_000_000)).encode()
        (self.folder / "course.trace").write_bytes(lines)
        (self.folder / "course.trace.gz").write_bytes(gzip.compress(lines, 1))
        # On a free clock this cannot end before it is stopped, however quick the host.
        self.start("#v=1&trace=course.trace&frames=16&clock=free")
        self.assertIn("Drop that file", self.text("[role=alert]"))
        self.drop(self.folder / "course.trace")
        self.until(lambda: self.one(".progress").is_displayed()
                   and self.one("progress").get_property("position") > 0)
        self.look("-running")
        self.press("Stop")
        self.assertEqual(self.texts("#solved h2"), ["Stopped"])

        self.unfold("The machine")
        self.choose("clock", "gated")
        self.assert_answer_is_native("course.trace", "--frames", "16", "--engine", "fast")
        self.look()
        self.one("input[type=file]").send_keys(str(self.folder / "course.trace.gz"))
        self.until(lambda: self.text("#trace-name") == "course.trace.gz")
        self.press("Compare")
        self.type("[name=policies]", "opt")
        self.type("[name=sizes]", "16")
        self.settle()
        native = json.loads(self.pagewave(
            *"run course.trace --frames 16 --policy opt --engine fast --json".split()))
        self.assertEqual(self.table_of("Faults against frames"),
                         [["opt", "16", f"{native['page_faults']:,}"]])

    def test_other_files(self):
        self.start()
        self.drop(EXAMPLES / "given-start.toml")
        self.until(lambda: "start.pages" in self.browser.current_url)
        self.assert_answer_is_native("--config", EXAMPLES / "given-start.toml")
        (self.folder / "none.toml").write_text(
            "refs = '1,1'\n[start]\npages = [{ page = 1, frame = 0, rights = '' }]\n")
        self.drop(self.folder / "none.toml")
        self.until(lambda: "rights" in self.browser.current_url)
        self.assertEqual(self.counts()["invalid or forbidden"], 2)
        (self.folder / "typo.toml").write_text("refs = '1'\nframe = 3\n")
        self.drop(self.folder / "typo.toml")
        self.assertIn("no option frame.", self.until(lambda: self.text("#message")))
        (self.folder / "t.xz").write_bytes(b"\xfd7zXZ\0" + bytes(30))
        self.drop(self.folder / "t.xz")
        self.assertIn("t.xz: the web page cannot unpack xz",
                      self.until(lambda: self.all("[role=alert]"))[0].text)

    def test_quizzes_mark_themselves(self):
        for kind in ("replacement", "aging", "tlb", "translation", "nru", "levels", "cache"):
            with self.subTest(kind):
                self.start(f"#v=1&view=quiz&quiz.kind={kind}&quiz.seed=7")
                quiz = json.loads(self.pagewave("quiz", kind, "--seed", "7", "--json"))
                given = quiz["given_columns"]
                total = next(word for word in quiz["total"].split() if word.isdigit())
                typed = [cell.replace("0x", "").replace("R=", "").replace("-", "").lower()
                         for row in quiz["answers"] for cell in row[given:]] + [total]
                self.browser.execute_script(
                    "document.querySelectorAll('#quizzed input').forEach("
                    "(box, index) => box.value = arguments[0][index])", typed)
                self.press("Mark")
                self.assertEqual(self.text("#verdict"), f"✓ All right. {quiz['total']}")
                for row in (5, 3):
                    self.one(self.cell(f"row {row}, {quiz['header'][-1]}")).send_keys("9")
                self.press("Mark")
                place = f"row 3, {quiz['header'][-1]}"
                self.assertIn(f"The first wrong cell is {place}.", self.text("#verdict"))
                self.assertEqual(self.browser.switch_to.active_element,
                                 self.one(self.cell(place) + "[aria-invalid=true]"))
                self.look(f"-{kind}")
        question = self.text(".sheet")
        self.one("[name='quiz seed']").send_keys("1", Keys.BACKSPACE)
        self.settle()
        self.assertEqual(self.text(".sheet"), question)
        self.press("Another question")
        self.settle()
        self.assertNotEqual(self.text(".sheet"), question)

    def test_a_link_holds_the_exercise(self):
        self.start("#v=1&example=two-levels")
        self.type("[name=refs]", "R 0x47, W 0xC1")
        self.settle()
        answer = self.section("Answer").text
        self.press("Copy link")
        link = self.one("#link").get_attribute("value")
        self.assertNotIn("example", link)
        self.start(link[link.index("#"):])
        self.assertEqual(self.section("Answer").text, answer)
        self.assertIn("0x88", answer)

    def test_a_link_of_version_1_stays_readable(self):
        self.start('#v=1&view=solve&refs=9,3&policy=fifo&start.pages=[{"page":"3","frame":"0"}]')
        self.assertEqual(self.counts()["page fault"], 2)

    def test_a_link_is_opened_whole_or_not_at_all(self):
        for link, why in (("v=2&refs=1", "version 2"), ("v=1&refs=1&framse=3", "framse=3"),
                          ("v=1&refs=1&start.tlb=[{%22pag%22:%221%22}]", "start.tlb"),
                          ("v=1&refs=1&start.tlb=[{", "JSON"), ("v=1&example=x", "example=x")):
            with self.subTest(link):
                self.start("#" + link)
                self.assertIn(why, self.text("#message"))
                self.assertEqual(self.all("#counts"), [])

    def test_what_is_typed_or_linked_stays_text(self):
        markup = "</script><img src=x>"
        for link in (f"refs={markup}", f"refs=1&policy={markup}", f"trace={markup}", f"{markup}=1",
                     f"view=quiz&quiz.kind={markup}",
                     f'refs=1&start.pages=[{{"page":"{markup}","frame":"0"}}]'):
            with self.subTest(link):
                self.start(f"#v=1&{link}")
                self.assertTrue(self.text(".notice"))
                self.assertEqual(self.all("img"), [])
        name = "-it's $(a) <b>.trace"
        (self.folder / "mine").mkdir(exist_ok=True)
        (self.folder / "mine" / name).write_text("0x1000 R\n")
        self.start()
        self.drop(self.folder / "mine" / name)
        self.until(lambda: self.texts("#trace-name") == [name])
        self.assert_command_is_equal()

    def test_keyboard_alone(self):
        self.start()

        def keys(*pressed):
            webdriver.ActionChains(self.browser).send_keys(*pressed).perform()

        def tab_to(name):
            for _ in range(40):
                keys(Keys.TAB)
                if self.browser.switch_to.active_element.accessible_name.startswith(name):
                    return
            self.fail(f"Tab never reaches {name}")

        tab_to("Frames")
        keys("4")
        self.assertEqual(self.counts()["page fault"], 8)
        tab_to("Next")
        keys(Keys.ENTER, Keys.RIGHT)
        self.assertIn("The walker reads", self.text("#step-text"))
        keys(Keys.PAGE_DOWN)
        self.assertEqual(self.text("#step-text"), "The CPU reads page 0.")
        tab_to("waveform")
        keys(Keys.END)
        self.assertIn("Reference 19", self.text("#step-place"))


unittest.main(argv=sys.argv[:1] + sys.argv[3:])
