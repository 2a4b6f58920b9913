import subprocess
import sys
import zipfile


def test_the_wheel_holds_the_data_files_and_claims_no_common_name(root, tmp_path):
    build = [
        sys.executable,
        "-m",
        "hatchling",
        "build",
        "--target=wheel",
        f"--directory={tmp_path}",
    ]
    subprocess.run(build, cwd=root, check=True, capture_output=True)
    names = set(zipfile.ZipFile(next(tmp_path.glob("*.whl"))).namelist())
    packaged = {
        str(path.relative_to(root / source))
        for source in ("harness", "impls")
        for path in (root / source).rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    }
    assert {name for name in names if ".dist-info/" not in name} == packaged
