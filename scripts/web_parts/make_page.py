"""Joins the WebAssembly, the scripts and the examples into one page. usage: make_page.py BUILD"""
import base64
import gzip
import json
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGE = ROOT / "tb/page"
FOLDERS = ("common", "waves", "steps", "app")
MOST_BYTES = 5_000_000
HEADER_PACKAGES = ("libcli11-dev", "libfmt-dev", "nlohmann-json3-dev", "libtomlplusplus-dev",
                   "libxxhash-dev")


def packed(content: bytes) -> str:
    return base64.b64encode(gzip.compress(content, mtime=0)).decode()


def joined(ending: str) -> str:
    """As html_page() in page.cpp joins them."""
    return "".join(path.read_text() for folder in FOLDERS
                   for path in sorted((PAGE / folder).glob(f"*{ending}")))


def presets(folder: str) -> list[dict[str, str]]:
    """A file's opening comment is its title, up to a stop, and then what it is about."""
    found = []
    for path in sorted((ROOT / folder).glob("*.toml")):
        text = path.read_text()
        comment = " ".join(line[2:] for line in text.splitlines() if line.startswith("# ")
                           and "docs/" not in line)
        title, about = re.split(r"(?<=[.?])(?: |$)", comment, maxsplit=1)
        found.append({"name": path.stem, "title": title.rstrip("."), "about": about, "toml": text})
    return found


def tour() -> list[dict[str, str]]:
    scenes = re.findall(r"^## (.*)\n\n!\[\]\((.*)\.png\)\n\n((?:.+\n)+)",
                        (ROOT / "waves/README.md").read_text(), re.MULTILINE)
    return [{"name": name, "title": title, "about": " ".join(about.replace("`", "").split()),
             "toml": (ROOT / f"waves/{name}.toml").read_text()} for title, name, about in scenes]


def licences(build: Path) -> str:
    """Whoever puts the page on a site hands out these libraries with it."""
    files = {"pagewave": ROOT / "LICENSE",
             "SystemC": build / "sources/systemc/LICENSE",
             "SystemC's notice": build / "sources/systemc/NOTICE",
             "zlib": build / "sources/zlib/LICENSE",
             "zstd": build / "sources/libzstd/LICENSE",
             "smol-toml": build / "node_modules/smol-toml/LICENSE"}
    for package in (*HEADER_PACKAGES, "emscripten"):
        files[package] = Path(f"/usr/share/doc/{package}/copyright")
    return "\n".join(f"== {name}\n\n{path.read_text()}" for name, path in files.items())


def main() -> None:
    build = Path(sys.argv[1]).resolve()
    data = {
        "catalogue": json.loads(subprocess.check_output([build / "pagewave", "catalogue"])),
        "exercises": presets("examples/exercises"),
        "rules": presets("examples/rules"),
        "tour": tour(),
        "worker": (build / "pagewave.js").read_text() + (PAGE / "worker/worker.js").read_text(),
        "wasm": packed((build / "pagewave.wasm").read_bytes()),
        "licences": packed(licences(build).encode()),
    }
    toml = (build / "node_modules/smol-toml/dist/index.cjs").read_text()
    code = f"const smolToml = {{}};\n((exports) => {{\n{toml}\n}})(smolToml);\n{joined('.js')}"
    page = (PAGE / "page.html").read_text().format(
        style=joined(".css"), data=json.dumps(data).replace("<", "\\u003c"),
        code=code + "startApp();\n").encode()
    if len(page) > MOST_BYTES:
        sys.exit(f"web: the page has {len(page):,} bytes, and the limit is {MOST_BYTES:,}.")
    (build / "pagewave.html.new").write_bytes(page)
    (build / "pagewave.html.new").replace(build / "pagewave.html")
    print(f"Wrote {sys.argv[1]}/pagewave.html, {len(page):,} bytes. Open it in a browser.")


main()
