import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from graphcost.claims.files import BUILTIN, load_catalogue, load_claims
from graphcost.errors import InputError

LECTURE = load_catalogue().interfaces["lecture"]
GOOD = 'format = 1\n[[claims]]\nop = "graph_hasedge"\nbound = "O(log v)"\n'


def test_a_claims_file_of_format_1_opens(root):
    claims = load_claims(root / "tests/format-1/claims.toml", LECTURE)
    assert [(c.op, c.bound, c.metric, c.case, c.derived, c.source) for c in claims] == [
        ("space", "O(v + e)", "space", "worst", False, "Course notes"),
        ("graph_addedge", "1", "steps", "mean", True, "Course notes"),
        ("graph_print", "e where e >= v", "steps", "worst", False, "Exercise 4"),
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_windows_files_read_the_same(write, encoding):
    text = GOOD.replace("log v", "v²").replace("\n", "\r\n")
    assert load_claims(write("c.toml", text.encode(encoding)), LECTURE)[0].bound == "O(v²)"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (GOOD.replace("format = 1", ""), "no format version"),
        (GOOD.replace("= 1", "= 2"), "its format is 2"),
        (GOOD.replace("bound", "bond"), "unknown key in claim 1 of c 'bond'"),
        (GOOD.replace("hasedge", "has"), "choose from: space, graph_new"),
        (GOOD.replace('"O(log v)"', "1"), "text in quotes"),
        (GOOD + 'case = "typical"', "worst, best, mean"),
        (GOOD + "=", "line 5"),
        ("format = 1", "no claims"),
    ],
)
def test_errors_name_the_cause(write, text, cause):
    with pytest.raises(InputError, match=cause):
        load_claims(write("c.toml", text), LECTURE)


SAMPLE = (BUILTIN / "3-transposes.toml").read_text().replace("directed", "mine")


@settings(max_examples=150)
@given(
    st.integers(0, len(SAMPLE)),
    st.integers(0, 30),
    st.sampled_from(["", "1", "[]", '"', "\n", "{}"]),
)
def test_damaged_files_load_or_give_a_clear_error(tmp_path, at, length, patch):
    path = tmp_path / "damaged.toml"
    path.write_text(SAMPLE[:at] + patch + SAMPLE[at + length :])
    try:
        assert "adjacency-list" in load_catalogue([path]).representations
    except InputError as error:
        assert str(error).startswith(str(path))
