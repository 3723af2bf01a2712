"""Lays out real reports in headless Chromium, and checks what a reader would notice.

Usage: browser_test.py FTBDD MODEL...
"""

import html
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

SKIPPED = 77

# A report forbids scripts, so each stands in a frame of a page that measures it from outside.
MEASURE = """
function faults(frame) {
  const page = frame.contentDocument, found = [];
  const box = element => element.getBoundingClientRect();
  const inside = (a, b) => a.left > b.left - 1 && a.right < b.right + 1 &&
                           a.top > b.top - 2 && a.bottom < b.bottom + 2;
  const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
                            Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
  if (page.documentElement.scrollWidth > frame.clientWidth) found.push('scrolls sideways');
  if (box(page.querySelector('.card .badge')).bottom > 300) found.push('the result is not on top');
  for (const number of page.querySelectorAll('.card .number')) {
    const range = page.createRange();
    range.selectNodeContents(number);
    const whole = range.getClientRects().length === 1 && number.scrollWidth <= number.clientWidth;
    if (!whole) found.push('a result does not fit its card');
  }
  for (const link of page.querySelectorAll('a')) {
    if (!page.querySelector(link.getAttribute('href'))) found.push('dead link ' + link.text);
  }
  for (const table of page.querySelectorAll('.scroll')) {
    if (table.scrollWidth > table.clientWidth) found.push('a table is too wide');
  }
  for (const svg of page.querySelectorAll('svg')) {
    const texts = [...svg.querySelectorAll('text')], boxes = texts.map(box);
    texts.forEach((text, i) => {
      const holder = text.matches('.tiny') ? null : text.parentNode.querySelector('g > rect');
      if (!inside(boxes[i], box(text.parentNode !== svg && holder || svg))) {
        found.push('spills over: ' + text.textContent);
      }
      if (boxes.slice(0, i).some(other => overlap(boxes[i], other))) {
        found.push('covers other text: ' + text.textContent);
      }
    });
  }
  return {name: frame.name, faults: found,
          drawings: [...page.querySelectorAll('svg')].map(svg => svg.ariaLabel).join('; ')};
}
onload = () => {
  document.body.textContent = JSON.stringify([...document.querySelectorAll('iframe')].map(faults));
};
"""


def run(*command: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def lay_out(chromium: str, pages: dict[str, str]) -> str:
    # 690 pixels is the width of the text on A4 paper.
    frames = "".join(
        f'<iframe name="{name}" width="{width}" srcdoc="{html.escape(page)}"></iframe>'
        for name, page in pages.items()
        for width in (690, 1200)
    )
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder, "frames.html")
        path.write_text(f'<meta charset="utf-8"><script>{MEASURE}</script>{frames}', "utf-8")
        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
                 "--disable-background-networking", "--disable-component-update", "--disable-sync",
                 "--host-resolver-rules=MAP * ~NOTFOUND", "--log-level=3",
                 f"--user-data-dir={folder}/profile"]
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            flags.append("--no-sandbox")  # Chromium does not start as root without it
        dom = run(chromium, *flags, "--dump-dom", path.as_uri())
    found = re.search(r"<body>(\[.*\])</body>", dom, re.DOTALL)
    if found is None:
        sys.exit("the pages could not be measured")
    return html.unescape(found[1])


# Each model's further settings, and the drawings that its report must hold.
CASES = {
    "cooling.xml": (["time.reliability", "uncertainty", "gates"],
                    ["RAW against", "Unreliability", "Histogram", "Fault tree"]),
    "plant.xml": (["compare", "importance.fussell_vesely"],
                  ["Ratio", "Fussell-Vesely", "Event tree", "Fault tree"]),
    "LLOCA-1.JSInp": (["compare"], ["RAW against", "Event tree", "Fault tree"]),
}


def main(ftbdd: str, *models: str) -> int:
    chromium = shutil.which("chromium") or shutil.which("google-chrome")
    if chromium is None:
        print("skipped: there is no Chromium on the PATH")
        return SKIPPED
    if not all(Path(model).exists() for model in models):
        print("skipped: the public data is absent")
        return SKIPPED
    cases = {model: CASES[Path(model).name] for model in models}

    pages = {}
    for model, (settings, _) in cases.items():
        options = [f"--set={key}=true" for key in ["cut_sets", "importance", *settings]]
        pages[model] = run(ftbdd, "analyze", model, "--format", "html", *options)
    faults = [f"{name}: too large" for name, page in pages.items() if len(page) > 300_000]
    for page in json.loads(lay_out(chromium, pages)):
        name = page["name"]
        faults += [f"{name}: {fault}" for fault in page["faults"]]
        faults += [f"{name}: no {kind}" for kind in cases[name][1] if kind not in page["drawings"]]
    print("\n".join(faults) or f"{len(pages)} reports are laid out well")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
