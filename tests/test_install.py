import subprocess
import sys
import zipfile

import pytest


@pytest.fixture(scope="module")
def wheel(root, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "hatchling", "build", "--target=wheel", f"--directory={folder}"]
    subprocess.run(build, cwd=root, check=True, capture_output=True)
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as archive:
        yield archive


def test_the_wheel_holds_the_data_files_and_claims_no_common_name(root, wheel):
    names = set(wheel.namelist())
    packaged = {
        str(path.relative_to(root / source))
        for source in ("harness", "impls")
        for path in (root / source).rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    }
    assert {name for name in names if ".dist-info/" not in name} == packaged


def test_installed_it_counts_as_it_does_in_the_checkout(cli, wheel, tmp_path):
    wheel.extractall(site := tmp_path / "site-packages")
    run = cli("verify", "--impl=row-matrix", "--op=graph_free", "--json", PYTHONPATH=str(site))
    right, erratum = run.json["claims"]
    assert (right["formula"], right["verdict"], erratum["verdict"]) == (
        "v + 1",
        "tight",
        "violated",
    )
    assert erratum["hot_lines"][0]["file"].startswith(str(site))


def test_the_version(cli, wheel):
    assert cli("--version").out == f"graphcost {wheel.filename.rpartition('/')[2].split('-')[1]}\n"
