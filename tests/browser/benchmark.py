"""Prints the page's times. usage: benchmark.py PAGEWAVE PAGEWAVE.html"""
import gzip
import os
import random
import statistics
import sys
import time

from support import PageTest

WATCH = """
window.longest = 0;
new PerformanceObserver((list) => list.getEntries().forEach(
  (task) => longest = Math.max(longest, task.duration))).observe({type: "longtask"});
new MutationObserver(() => document.querySelector("#waves svg") && requestAnimationFrame(
  () => window.solvedAt ??= performance.now())).observe(document, {childList: true, subtree: true});
"""
# At each zoom, the mean time of a frame in which the view is moved.
SCROLL = """
const [bar, done] = [document.querySelector("#waves + input"), arguments[0]];
const zoomOut = [...document.querySelectorAll("button")].find((b) => b.textContent == "Zoom out");
bar.scrollIntoView({block: "end"});
(async () => {
  const times = [];
  for (let zoom = 0; zoom < 11; zoom++, zoomOut.click()) {
    const start = performance.now();
    for (let frame = 0; frame < 30; frame++) {
      bar.value = bar.max * frame / 30;
      bar.dispatchEvent(new Event("input"));
      await new Promise(requestAnimationFrame);
    }
    times.push((performance.now() - start) / 30);
  }
  done(times);
})();
"""


def row(what, figure):
    print(f"| {what} | {figure} |")


PageTest.setUpClass()
page, html = PageTest(), os.path.abspath(sys.argv[2])
script = page.browser.execute_script
page.browser.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", {"source": WATCH})
row("the file", f"{os.path.getsize(html) / 1e6:.1f} MB")

openings = []
for _ in range(5):
    page.open(html)
    openings.append(page.until(lambda: script("return window.solvedAt")) / 1000)
row("opening, until the example's waveform is drawn",
    f"{openings[0]:.2f} s at first, then {statistics.median(openings[1:]):.2f} s")

pages = random.Random(1).choices(range(1, 1001), [rank ** -1.5 for rank in range(1, 1001)], k=10**6)
lines = "".join(f"{each << 12:#x} {'RRRRW'[index % 5]}\n" for index, each in enumerate(pages))
(page.folder / "t.gz").write_bytes(gzip.compress(lines.encode()))
for view, name in (("solve", "`lru` in 64 frames"), ("compare", "four policies in five sizes")):
    page.open(html, f"#v=1&view={view}&frames=64&trace=t.gz")
    script("longest = 0")
    start = time.perf_counter()
    page.one("input[type=file]").send_keys(str(page.folder / "t.gz"))
    page.until(lambda: page.all("#counts, #compared svg"))
    seconds = time.perf_counter() - start
    page.settle()
    row(f"a million references in gzip, {name}",
        f"{seconds:.1f} s; the page is busy for at most {script('return longest') or 50:.0f} ms")

page.pagewave(*"run --workload uniform:pages=40:refs=400 --frames 8 --waves w.html".split())
page.open("w.html")
drawn = float(page.one("#waves + input").get_attribute("max"))
row(f"a waveform of {drawn:,.0f} drawn cycles: opening",
    f"{page.until(lambda: script('return window.solvedAt')) / 1000:.1f} s")
frames = page.browser.execute_async_script(SCROLL)
row("a frame while it scrolls", f"{min(frames):.0f} to {max(frames):.0f} ms, by zoom")
PageTest.doClassCleanups()
