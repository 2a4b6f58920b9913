"""The pages, as a browser shows them at the widths of a desktop and a phone."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest

from graphcost.analyse.findings import Finding
from graphcost.analyse.table import Row
from graphcost.claims.model import Claim
from graphcost.report.page import Grid, View

NAME = "<img src=x onerror=alert(1)> & $a_b$.py"
HOSTILE = "  # </code><script>alert(1)</script>"
WIDTHS = (1366, 375)
# Opens a cell of each framed page and goes back, and leaves its findings in the title.
VISIT = """
const pause = () => new Promise(done => setTimeout(done, 200));
const isShown = each => each.getClientRects().length > 0;
async function visit(frame, selector) {
  const page = frame.contentDocument, root = page.documentElement;
  const overflow = () => root.scrollWidth - root.clientWidth;
  const isAtTop = each => isShown(each) && each.getBoundingClientRect().top < frame.height;
  const found = {
    firstScreen: [...page.querySelectorAll("h1, p, img, th")].filter(isAtTop)
      .map(each => each.getAttribute("src") || each.textContent.trim()),
    requested: [...page.images].filter(isShown).map(each => each.getAttribute("src").slice(0, 40)),
    targets: [...page.querySelectorAll("[src], [href]")].map(e => (e.src || e.href).slice(0, 5)),
    broken: [...page.querySelectorAll("a")].map(each => each.hash.slice(1))
      .filter(id => !page.getElementById(id)),
    scripts: page.scripts.length,
    overflow: overflow(),
  };
  const cell = page.querySelector(selector);
  cell.click();
  await pause();
  const view = page.querySelector(":target"), figure = view.querySelector("img");
  figure.loading = "eager";
  await pause();
  Object.assign(found, {
    view: view.innerText,
    isViewFocused: page.activeElement === view && isAtTop(view),
    source: [...view.querySelectorAll(".source tbody tr")].map(row => row.innerText),
    blamed: [...view.querySelectorAll(".blamed code")].map(each => each.textContent.trim()),
    figureWidth: isShown(figure) && figure.naturalWidth,
    overflow: Math.max(found.overflow, overflow()),
  });
  view.querySelector("a").click();
  await pause();
  found.isBack = page.activeElement === cell && isShown(cell);
  return found;
}
window.onload = async () => {
  const found = {};
  for (const frame of document.querySelectorAll("iframe")) {
    found[frame.name] = await visit(frame, frame.dataset.cell);
  }
  document.title = JSON.stringify(found);
};
"""


@pytest.fixture(scope="module")
def folder(run_in, root, tmp_path_factory):
    folder = tmp_path_factory.mktemp("page")
    source = (root / "examples/bfs.py").read_text().replace("in order:", f"in order:{HOSTILE}")
    (folder / NAME).write_text(source)
    run_in(folder, "check", NAME, "--as=docstrings", "--no-time", "--report", "page.html")
    pair = "--impl=adjacency-list", "--impl=adjacency-matrix"
    assert run_in(folder, "sweep", *pair, "--op=graph_print", "--op=graph_new").status == 0
    assert run_in(folder, "plot").status == 0
    return folder


@pytest.fixture(scope="module")
def visits(folder):
    if not (browser := shutil.which("chromium") or shutil.which("google-chrome")):
        pytest.skip("Chromium is not installed")
    cells = {
        "print": ("plots/index.html", "[id='cell.adjacency-list.graph_print']"),
        "erratum": ("plots/index.html", ".cell.erratum"),
        "report": ("page.html", ".cell.violated"),
    }
    frames = (
        f'<iframe name="{name} {width}" width="{width}" height="760" src="{page}"'
        f' data-cell="{cell}"></iframe>'
        for name, (page, cell) in cells.items()
        for width in WIDTHS
    )
    visitor = folder / "visitor.html"
    visitor.write_text(f'<meta charset="utf-8">{"".join(frames)}<script>{VISIT}</script>')
    options = [
        *("--headless", "--disable-gpu", "--no-first-run", "--disable-background-networking"),
        *("--disable-component-update", "--disable-sync", f"--user-data-dir={folder}/profile"),
        *("--allow-file-access-from-files", "--virtual-time-budget=20000"),
        *("--enable-logging=stderr", *["--no-sandbox"] * (os.geteuid() == 0)),
    ]
    command = [browser, *options, "--dump-dom", visitor.as_uri()]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, check=True)
    assert [line for line in done.stderr.splitlines() if ":CONSOLE" in line] == []
    return json.loads(html.unescape(re.search("<title>({.*?})</title>", done.stdout)[1]))


def has(texts, pattern):
    return any(re.search(pattern, text) for text in texts)


def test_the_pages(visits, folder, run_in):
    """One test, so that the pages are made once however the tests are shared out."""
    for visit in visits.values():
        assert (visit["overflow"], visit["broken"], visit["scripts"]) == (0, [], 0)
        assert visit["isViewFocused"] and visit["isBack"] and visit["figureWidth"] >= 800
    for width in WIDTHS:
        check_the_results(visits[f"print {width}"], visits[f"erratum {width}"])
        check_the_report(visits[f"report {width}"])
    assert "adjacency-matrix" in visits["print 1366"]["firstScreen"]
    check_redrawing(folder, run_in)


def check_the_results(printing, erratum):
    first = printing["firstScreen"]
    assert has(first, r"graph_print on a sparse graph: adjacency-list is [\d.,]+× faster than")
    assert has(first, "The table held: all 4 bounds are verified. 1 more is a known erratum")
    assert printing["requested"] == ["rivals-graph_print.png"]
    assert {*printing["targets"]} == {"data:", "file:"}
    assert "5·v + 6·e + 2" in printing["view"]
    assert has(printing["source"], r"while neighbors.has_more\(\):\s+2·e")
    assert not printing["blamed"]
    assert has(erratum["blamed"], "bytearray")
    assert all(text in erratum["view"] for text in ("Fall 2024 notes", "The witness"))


def check_the_report(report):
    assert report["firstScreen"][0] == f"Costs of {NAME}"
    assert has(report["firstScreen"], "assumed: bfs is bfs")
    assert report["blamed"] == [f"if there not in order:{HOSTILE}"]
    assert all(text in report["view"] for text in ("✗ violated", "a star", 'shapes=["hubs"]'))
    assert report["requested"][0].startswith("data:image/png")


def check_redrawing(folder, run_in):
    (folder / "plots/overview.png").write_bytes(b"damaged")
    assert run_in(folder, "plot").out.startswith("1 of 9 figures")
    times = (folder / "results/times.csv").read_text().splitlines()
    kept = [line for line in times if not line.startswith("adjacency-list,graph_new,")]
    (folder / "results/times.csv").write_text("\n".join(kept))
    assert run_in(folder, "plot").out.startswith("2 of 9 figures")  # its own, and the rivals'


@pytest.mark.parametrize(("verdict", "words"), [("violated", "held"), ("inconclusive", "did not")])
def test_an_erratum_is_called_false_only_if_it_was_convicted(verdict, words):
    row = Row(Claim("x", "op", "1", erratum="known"), Finding(None, verdict), "steps")
    assert Grid.of("", ["x"], [View(row, "x.png")]).summary().startswith(f"The table {words}")
