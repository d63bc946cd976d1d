"""Opens the page of `compare --html` in Chromium, in light and in dark, and checks what the browser makes of it.

Usage: browser_test.py HOTLOOP [FOLDER_FOR_SCREENSHOTS]
"""

import html
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

MARKUP = "</td></table><script>document.title = 'ran'</script><img src=x> &amp; \"quoted\""
SCRIPT = (Path(__file__).parent.parent / "tests/cliffs/type_flip.py").read_text() + f"# {MARKUP}\n"
COLOUR_SCHEMES = {"dark": 0, "light": 1}

# The page forbids scripts, so it is measured from a frame around it.
PROBE = """<!DOCTYPE html>
<iframe src="page.html" width="1200" height="900"></iframe><output></output>
<script>
onload = () => {
  const page = frames[0].document, all = selector => [...page.querySelectorAll(selector)];
  const colour = (element, name) => frames[0].getComputedStyle(element)[name].match(/[\\d.]+/g).map(Number);
  const widths = selector => all(selector).map(element => element.getBoundingClientRect().width);
  document.querySelector("output").textContent = JSON.stringify({
    paper: colour(page.body, "backgroundColor"),
    ink: colour(page.body, "color"),
    code: all(".code").map(cell => cell.textContent),
    heat: all(".source tr:not(.note)").map(row => colour(row, "backgroundColor")[3]),
    notes: all(".note").map(row => row.innerText).join(),
    bars: widths(".bars i").slice(0, 2),
    compilations: widths(".lane .compilation"),
    fallbacks: widths(".lane .fallback"),
    active: all("script, img, link, [src], [href]").length,
    overflows: page.documentElement.scrollWidth > frames[0].innerWidth,
  });
};
</script>
"""


def chromium(page: Path, scheme: str, action: str) -> str:
    command = [
        "chromium",
        "--headless",
        "--no-sandbox",  # It refuses to start as root otherwise.
        "--disable-gpu",
        "--disable-background-networking",
        "--allow-file-access-from-files",
        "--window-size=1200,1300",
        f"--user-data-dir={page.parent / 'profile'}",
        f"--blink-settings=preferredColorScheme={COLOUR_SCHEMES[scheme]}",
        action,
        page.as_uri(),
    ]
    return subprocess.run(command, check=True, capture_output=True, text=True, timeout=300).stdout


def check(seen: dict[str, Any], scheme: str) -> None:
    paper, ink = (sum(seen[key][:3]) / 3 for key in ("paper", "ink"))
    light, dark = (paper, ink) if scheme == "light" else (ink, paper)
    assert light > 200 and dark < 60, "the colours do not follow the theme"
    assert seen["code"] == SCRIPT.splitlines(), "the source is not shown as it is"
    assert seen["active"] == 0, "the page runs or loads something"
    assert seen["code"][seen["heat"].index(max(seen["heat"]))].startswith(" " * 4), "the loop is not the hottest"
    assert "became a float" in seen["notes"], "the fallback is not explained"
    for key in ("bars", "compilations", "fallbacks"):
        assert seen[key] and min(seen[key]) > 0, f"the {key} cannot be seen"
    assert not seen["overflows"], "the page is wider than the window"


def main() -> None:
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "levels.py").write_text(SCRIPT)
        (folder / "probe.html").write_text(PROBE)
        arguments = ["compare", "--runs=1", "--html=page.html", "levels.py", "3000000"]
        subprocess.run([Path(sys.argv[1]).resolve(), *arguments], cwd=folder, check=True, stdout=subprocess.DEVNULL)
        for scheme in COLOUR_SCHEMES:
            for pictures in sys.argv[2:]:
                chromium(folder / "page.html", scheme, f"--screenshot={Path(pictures).resolve() / scheme}.png")
            found = re.search("<output>(.+?)</output>", chromium(folder / "probe.html", scheme, "--dump-dom"))
            assert found, "the page did not load"
            check(json.loads(html.unescape(found[1])), scheme)
            print(f"{scheme}: ok")


if __name__ == "__main__":
    main()
