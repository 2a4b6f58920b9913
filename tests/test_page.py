"""The report page, as a browser shows it."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest

NAME = "<img src=x onerror=alert(1)> & $a_b$.py"
# Runs in a frame as wide as a phone, and leaves its findings in the title.
VISIT = """
const page = document.querySelector("iframe").contentDocument;
const shown = () => [...page.querySelectorAll("summary")].filter(row => row.offsetHeight > 0);
const names = () => shown().map(row => row.firstElementChild.textContent);
function choose(id, value) {
  page.getElementById(id).value = value;
  page.getElementById(id).dispatchEvent(new Event("change"));
  return names();
}
const found = {headings: [...page.querySelectorAll("h2")].map(each => each.textContent)};
found.all = names();
found.violated = choose("verdict", "violated");
shown()[0].click();
const row = shown()[0].parentElement, figure = row.querySelector("img");
found.opened = row.innerText;
found.hasFigure = figure.getBoundingClientRect().width > 0;
found.overflow = page.documentElement.scrollWidth - page.documentElement.clientWidth;
found.both = choose("impl", "1");
found.saysNothingMatches = !page.getElementById("nothing").hidden;
found.links = [...page.querySelectorAll("[src], [href]")].map(e => (e.src || e.href).slice(0, 5));
document.title = JSON.stringify(found);
"""


@pytest.fixture(scope="module")
def visit(run_in, root, tmp_path_factory):
    if not (browser := shutil.which("chromium") or shutil.which("google-chrome")):
        pytest.skip("Chromium is not installed")
    folder = tmp_path_factory.mktemp("page")
    shutil.copy(root / "examples/lists.py", folder)
    shutil.copy(root / "examples/slow_lists.py", folder / NAME)
    claims = "--claim=graph_addedge=1", "--claim=graph_hasedge=v"
    run_in(folder, "check", "lists.py", NAME, *claims, "--no-time", "--report", "page.html")
    page = html.escape((folder / "page.html").read_text())
    (folder / "phone.html").write_text(
        f'<meta charset="utf-8"><iframe width="375" srcdoc="{page}"></iframe>'
        f"<script>window.onload = () => {{ {VISIT} }}</script>"
    )
    options = [
        *("--headless", "--disable-gpu", "--no-first-run", "--disable-background-networking"),
        *("--disable-component-update", "--disable-sync", f"--user-data-dir={folder}/profile"),
        *["--no-sandbox"] * (os.geteuid() == 0),
    ]
    command = [browser, *options, "--dump-dom", (folder / "phone.html").as_uri()]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, check=True)
    return json.loads(html.unescape(re.search("<title>({.*?})</title>", done.stdout)[1]))


def test_the_page(visit):
    assert visit["headings"] == ["lists.py", NAME, "Method", "Machine"]
    assert visit["all"] == ["graph_addedge", "graph_hasedge"] * 2
    assert (visit["violated"], visit["both"]) == (["graph_addedge"], [])
    assert visit["saysNothingMatches"]
    assert all(text in visit["opened"] for text in ("✗ violated", "line 9", "v = 8 …"))
    assert visit["hasFigure"]
    assert visit["overflow"] == 0
    assert {*visit["links"]} == {"data:"}
