"""The manual's commands and examples run, and print what it shows."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from graphcost.claims.files import load_catalogue, load_claims

ROOT = Path(__file__).parents[1]
PAGES = {page.name: page for page in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", PAGES[page].read_text(), re.DOTALL)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "console")])
def test_commands_print_what_is_shown(cli, write, tmp_path, page):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    write("sorted_arrays.py", blocks("adding.md", "python")[0])
    write("sorted_arrays.toml", blocks("adding.md", "toml")[0])
    for transcript in "".join(blocks(page, "console")).split("$ graphcost ")[1:]:
        command, *shown = transcript.splitlines()
        printed = [line.rstrip() for line in cli(*shlex.split(command)).out.splitlines()]
        assert [line for line in shown if line not in printed] == []


@pytest.mark.parametrize("page", ["README.md", "pytest.md", "search.md"])
def test_pytest_examples_pass(pytester, page):
    (source,) = blocks(page, "python")
    pytester.makepyfile(source)
    pytester.runpytest_subprocess().assert_outcomes(passed=source.count("def test_"))


def test_the_claims_file_opens(write):
    path = write("claims.toml", blocks("claims.md", "toml")[0])
    assert len(load_claims(path, load_catalogue().interfaces["lecture"])) == 3


@pytest.mark.parametrize("page", PAGES.values(), ids=PAGES)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.MULTILINE)
            assert anchor.replace("-", " ") in headings
