import numpy as np
import pytest
from numpy import log2, maximum, minimum

from graphcost.readers.tables.measurements import Measurements
from graphcost.runs.fitting import fit_measurements

DOUBLING, EVEN = 2.0 ** np.arange(4, 17), np.arange(100.0, 2001, 100)
CLASSES = {
    "1": lambda n: n * 0 + 7,
    "log(n)": lambda n: 3 * log2(n) + 2,
    "log(n)**2": lambda n: log2(n) ** 2 + 4,
    "sqrt(n)": lambda n: 5 * n**0.5,
    "n": lambda n: 3 * n + 50,
    "n*log(n)": lambda n: n * log2(n) - n + 1,
    "n*log(n)**2": lambda n: n * log2(n) ** 2,
    "n**1.5": lambda n: n**1.5 + n,
    "n**2": lambda n: 900 * n + n**2 / 16,
    "n**2*log(n)": lambda n: n**2 * log2(n),
    "n**3": lambda n: n * (n - 1) * (n - 2) / 6,
}
V, E = (axis.ravel() for axis in np.meshgrid(2.0 ** np.arange(6, 12), 2.0 ** np.arange(3, 12)))


def fit(cost, *claims, **sizes):
    columns = {name: [*values] for name, values in sizes.items()}
    return fit_measurements(Measurements("", columns, "cost", [*cost]), claims)


def verdicts(fitted):
    return [claim.verdict for claim in fitted.claims]


def noisy(cost):
    return cost * np.random.default_rng(0).lognormal(0, 0.03, len(cost))


@pytest.mark.parametrize("n", [DOUBLING, EVEN])
@pytest.mark.parametrize("unit", [1, 1e-9])
@pytest.mark.parametrize("name", CLASSES)
def test_exact_counts_in_any_unit(name, n, unit):
    assert fit(CLASSES[name](n) * unit, n=n).growth.fitted == name


@pytest.mark.parametrize("name", CLASSES)
def test_noisy_repeats(name):
    n = np.repeat(DOUBLING, 3)
    assert fit(noisy(CLASSES[name](n)), n=n).growth.fitted == name


@pytest.mark.parametrize(
    ("n", "cost", "name"),
    [
        (np.arange(4.0, 20), lambda n: 2**n + 40 * n, "2**n"),
        (EVEN, lambda n: n + 2 ** np.ceil(log2(n)) - 1, "n"),  # a doubling array
        (DOUBLING, lambda n: minimum(n, 256), "1"),
        (DOUBLING, lambda n: noisy(n) * np.where(n == 1024, 9, 1), "n"),
        (DOUBLING, lambda n: np.floor(n**2 / 2e5) / 1000, "n**2"),  # a coarse clock
    ],
)
def test_what_misleads_a_slope(n, cost, name):
    assert fit(cost(n), n=n).growth.fitted == name


@pytest.mark.parametrize(
    ("cost", "name"),
    [
        (7 * V + 12 * E + 3, "max(v, e)"),
        (2 * minimum(V, E) + 1, "min(v, e)"),
        (V + E * minimum(V, E), "v + e*min(v, e)"),
        (maximum(V, E) * log2(V), "max(v, e)*log(v)"),
    ],
)
def test_two_variables(cost, name):
    assert fit(cost, v=V, e=E).growth.fitted == name
    assert fit(noisy(cost), v=V, e=E).growth.fitted == name


def test_claims_get_verdicts_and_never_move_the_fit():
    cost = noisy(DOUBLING * log2(DOUBLING))
    fitted = fit(cost, "n", "n log n", "O(n²)", n=DOUBLING)
    assert verdicts(fitted) == ["violated", "tight", "holds"]
    assert fitted.growth.odds == fit(cost, n=DOUBLING).growth.odds


@pytest.mark.parametrize(
    ("sizes", "doubt"),
    [
        ({"n": np.array([10.0, 100, 1000])}, "too few sizes"),
        ({"n": np.arange(1000.0, 1600, 100)}, "too narrow a range"),
        ({"v": DOUBLING, "e": 4 * DOUBLING}, "move together"),
    ],
)
def test_a_poor_design_is_inconclusive_and_says_what_to_measure(sizes, doubt):
    (claim,) = fit(3 * sum(sizes.values()), f"{min(sizes)}^3", **sizes).claims
    assert claim.verdict == "inconclusive"
    assert doubt in claim.reason
    assert "measure also" in claim.reason or "fixed and vary" in claim.reason


def test_the_command(cli, write, tmp_path):
    write("t.csv", "n,steps\n" + "".join(f"{n},{n * n + 3 * n}\n" for n in (4, 8, 16, 32, 64, 128)))
    run = cli("fit", "t.csv", "--json")
    found = run.status, run.json["fitted"], run.json["verdict"], run.json["formula"]
    assert found == (0, "n**2", None, "n**2 + 3*n")
    run = cli("fit", "t.csv", "--claim", "n log n", "--plot", "fit.png")
    assert run.status == 1
    assert "violated: O(n log n)" in run.out
    assert (tmp_path / "fit.png").read_bytes().startswith(b"\x89PNG")
    assert cli("fit", write("few.csv", "1,1\n2,2\n"), "--claim", "n").status == 3
    assert cli("fit", "t.csv", "--claim", "q").is_refusal("unknown name 'q'")
