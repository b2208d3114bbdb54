"""Headless Chromium, for the tests beside this file. Their first argument is the program.

With PAGEWAVE_SCREENSHOTS=FOLDER, each page that they open is saved there, wide and narrow.
"""
import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

try:
    from selenium import webdriver
    from selenium.webdriver.chrome.service import Service
    from selenium.webdriver.common.by import By
    from selenium.webdriver.support.ui import Select, WebDriverWait
except ImportError:
    print("apt install chromium chromium-driver python3-selenium")
    sys.exit(1 if "PAGEWAVE_REQUIRE_TOOLS" in os.environ else 77)

PAGEWAVE = os.path.abspath(sys.argv[1])
ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
QUIET = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
--disable-component-update --disable-sync --disable-dev-shm-usage""".split()
PHONE, LAPTOP = 375, 1280
ONLY_A_HANG = 120  # seconds


class PageTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)
        options = webdriver.ChromeOptions()
        for flag in QUIET + ["--no-sandbox"] * (os.geteuid() == 0):
            options.add_argument(flag)
        options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND")
        options.add_argument(f"--user-data-dir={cls.folder}/profile")
        options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
        cls.browser = webdriver.Chrome(service=Service("/usr/bin/chromedriver"), options=options)
        cls.addClassCleanup(cls.browser.quit)
        cls.browser.execute_cdp_cmd(
            "Page.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(cls.folder)}
        )

    def pagewave(self, *words):
        done = subprocess.run([PAGEWAVE, *words], cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def until(self, condition):
        return WebDriverWait(self.browser, ONLY_A_HANG, 0.05).until(lambda _: condition())

    def resize(self, width, height=800):
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)

    def settle(self):
        self.until(lambda: self.browser.execute_script(
            "return ![...document.querySelectorAll('[aria-busy]')].some((n) => n.offsetParent) &&"
            "!document.querySelector('main').textContent.includes('Reading the waveform')"))

    def look(self, name=""):
        """At a phone's width and then a laptop's, neither of which may scroll sideways."""
        for width in (PHONE, LAPTOP):
            self.resize(width)
            self.browser.execute_async_script(
                "let frames = 3; const next = () => "
                "frames-- ? requestAnimationFrame(next) : arguments[0](); next()")
            size = self.browser.execute_script(
                "const page = document.documentElement; "
                "return [page.scrollWidth, page.scrollHeight]")
            self.assertLessEqual(size[0], width)
            drawn = self.browser.execute_script(
                "return [...document.querySelectorAll('svg')].map((s) => s.outerHTML).join()")
            self.assertNotRegex(drawn, "NaN|undefined")
            if folder := os.environ.get("PAGEWAVE_SCREENSHOTS"):
                self.resize(width, size[1])
                self.browser.save_screenshot(f"{folder}/{self._testMethodName}{name}-{width}.png")
                self.resize(width)

    def open(self, name, link=""):
        """The page may ask for nothing but itself."""
        url = (self.folder / name).as_uri()
        self.browser.get("about:blank")
        self.browser.get_log("performance")
        self.resize(LAPTOP)
        self.browser.get(url + link)
        self.settle()
        events = [json.loads(entry["message"])["message"]
                  for entry in self.browser.get_log("performance")]
        asked = {e["params"]["request"]["url"] for e in events
                 if e["method"] == "Network.requestWillBeSent"}
        self.assertEqual({each for each in asked if not each.startswith(("data:", "blob:"))}, {url})

    def tearDown(self):
        self.assertEqual(self.browser.get_log("browser"), [])

    def all(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def one(self, selector):
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def text(self, selector):
        return self.one(selector).text

    def texts(self, selector):
        return self.browser.execute_script(
            "return [...document.querySelectorAll(arguments[0])].map((n) => n.textContent)",
            selector)

    def choose(self, name, label):
        Select(self.one(f"select[name='{name}']")).select_by_visible_text(label)

    def unfold(self, start):
        self.browser.find_element(By.XPATH, f"//summary[starts-with(., '{start}')]").click()

    def saved(self, name):
        path = self.folder / name
        # Chromium makes the file empty, and fills it afterwards.
        self.until(lambda: path.exists() and path.stat().st_size > 0)
        text = path.read_text()
        path.unlink()
        return text

    def section(self, title):
        return self.browser.find_element(By.XPATH, f"//section[h2='{title}']")

    def button(self, label, within=None):
        found = (within or self.browser).find_elements(By.XPATH, f".//button[.='{label}']")
        return next(button for button in found if button.is_displayed())

    def press(self, label, within=None):
        self.button(label, within).click()

    def table_of(self, title):
        section = self.section(title)
        section.find_element(By.TAG_NAME, "summary").click()
        rows = WebDriverWait(section, 10).until(
            lambda _: section.find_elements(By.CSS_SELECTOR, "tbody tr"))
        return [[cell.get_attribute("textContent") for cell in row.find_elements(By.TAG_NAME, "td")]
                for row in rows]
