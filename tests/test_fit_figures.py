import numpy as np
import pytest

from graphcost.analyse.growth import Table, fit_growth
from graphcost.claims.bounds import parse_bound
from graphcost.report.fits import fit_figure


@pytest.mark.parametrize(("claim", "anchor"), [("n", 0), ("n**3", -1)])
def test_costs_rise_above_a_violated_bound(claim, anchor):
    n = 2.0 ** np.arange(3, 10)
    fit = "", fit_growth(Table.of({"n": n}, n**2)), parse_bound(claim, {"n": "n"}), "steps"
    measured, _, bound = (line.get_ydata() for line in fit_figure("", "", [fit]).axes[0].lines)
    assert bound[anchor] == pytest.approx(measured[anchor])


def test_the_second_size_is_shown():
    v, e = (each.ravel() for each in np.meshgrid([8.0, 32, 128], [0.0, 16, 64]))
    fit = "", fit_growth(Table.of({"v": v, "e": e}, v + e)), None, "steps"
    left, right = fit_figure("", "", [fit]).axes
    assert len({*left.collections[0].get_array()}) == 3
    assert right.child_axes[0].get_ylabel() == "e"
