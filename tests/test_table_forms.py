"""Logarithms, trials, durations, printed lines and totals give the values that they stand for."""

import math
from datetime import timedelta

import pytest

from graphcost.errors import InputError
from graphcost.readers.tables.measurements import read_table
from graphcost.readers.tables.roles import Choice

SIZES = [1000, 2000, 4000, 8000, 16000, 32000, 64000]
COSTS = [0.981 * (n / 1000) ** 2 for n in SIZES]


def table(header, row):
    return "\n".join([*filter(None, [header]), *map(row, SIZES, COSTS), ""])


def criterion(n, s):
    name = f"sort/{n}" + ("\n" if n > 9000 else "")
    return (
        f"Benchmarking sort/{n}: Warming up for 3.0000 s\n"
        f"{name}   time:   [1.0 ns {s * 1000:.1f} ms 9999 s]\n"
        "    change: [-1.2% +0.3% +1.9%] (p = 0.71 > 0.05)\n  3 (3.00%) high mild"
    )


FORMS = {
    "log2 sizes": ("log2(n),time (s)", lambda n, s: f"{math.log2(n)},{s}"),
    "log10 of both": ("log10 n;log_10(time)", lambda n, s: f"{math.log10(n)};{math.log10(s)}"),
    "ln costs": ("n,time (ln)", lambda n, s: f"{n},{math.log(s)}"),
    "log sizes last": ("t,log₂N", lambda n, s: f"{s},{math.log2(n)}"),
    "a log of a rate": ("n,log2(ops/s)", lambda n, s: f"{n},{-math.log2(s)}"),
    "logs beside": ("n,time (s),log(n),log(time)", lambda n, s: f"{n},{s},{math.log(n)},{n % 7}"),
    "the size of a log": ("log size,time", lambda n, s: f"{n},{s}"),
    "trials and their average": (
        "Input Size,Trial 1,Trial 2,Trial 3,Average,SD",
        lambda n, s: f'"{n:,}",{s * 0.99:.3f},{s:.3f},{s * 1.01:.3f},{s:.3f},0.1',
    ),
    "the average first": ("Mean,Run 1,Run 2,Input Size", lambda n, s: f"{s},{s},{2 * s},{n}"),
    "wide brackets": ("log2（n）,t", lambda n, s: f"{math.log2(n)},{s}"),
    "bash": ("n real", lambda n, s: f"{n} {s // 60:.0f}m{s % 60:.3f}s"),
    "bash, with commas": (
        "n\treal",
        lambda n, s: f"{n}\t{s // 60:.0f}m{s % 60:.3f}s".replace(".", ","),
    ),
    "timedelta": ("n,elapsed", lambda n, s: f"{n},{timedelta(seconds=s)}"),
    "pandas": ("n,t", lambda n, s: f"{n},0 days 0{timedelta(seconds=s)}"),
    "GNU time": ("", lambda n, s: f"{n} {s // 60:.0f}:{s % 60:06.3f}"),
    "a time of day": ("n,t,at", lambda n, s: f"{n},{s},10:{n // 2000:02}:00"),
    "after midnight": ("n,seconds,at", lambda n, s: f"{n},{s},00:{n // 2000:02}:00"),
    "units apart": ("", lambda n, s: f"{n} {s * 1000} ms" if s < 9 else f"{n} {s} s"),
    "a log": ("", lambda n, s: f"n = {n}: {s} seconds"),
    "a log with names": ("Run on 4 cores", lambda n, s: f"size={n:,} elapsed={s}"),
    "a log with stamps": ("", lambda n, s: f"2024-05-06 10:00:01,{n % 999} n={n}, took {s}s."),
    "a log with the time first": ("", lambda n, s: f"took {timedelta(seconds=s)} for n={n}"),
    "a log of rates": ("", lambda n, s: f"n={n}: {1 / s} ops/s"),
    "Criterion": ("", criterion),
    "a break in a header": ('"Input\nsize","Time\n(""s"")"', lambda n, s: f"{n},{s}"),
}


@pytest.mark.parametrize("name", FORMS)
def test_each_form_gives_the_same_values(write, name):
    (found,) = read_table(write("t", table(*FORMS[name])), Choice())
    assert [*found.sizes.values()] == [pytest.approx(SIZES)]
    assert found.cost == pytest.approx(COSTS, rel=1e-3)


def test_an_undone_logarithm_is_said(write):
    (found,) = read_table(write("t", table(*FORMS["log2 sizes"])), Choice())
    assert ([*found.sizes], found.notes) == (["n"], ["log2(n) is a logarithm, which was undone"])


@pytest.mark.parametrize("cost", ["Average", "Trial 2", "3"])
@pytest.mark.parametrize(
    "header", ["Input Size,Trial 1,Trial 2,Trial 3,Average,SD", "n,a1,Trial 2,a3,Average,SD"]
)
def test_a_trial_is_never_a_size(write, header, cost):
    text = table(header, FORMS["trials and their average"][1])
    (found,) = read_table(write("t", text), Choice(cost=cost))
    assert ([*found.sizes.values()], found.cost) == ([SIZES], pytest.approx(COSTS))


def test_trials_with_no_average_are_repeats(write):
    text = "n,a run 1,a run 2,b run 1,b run 2\n1,1,2,3,4\n2,5,6,7,\n"
    found = read_table(write("t", text), Choice())
    assert [(each.group, each.sizes["n"], each.cost) for each in found] == [
        ("a runs", [1, 1, 2, 2], [1, 2, 5, 6]),
        ("b runs", [1, 1, 2], [3, 4, 7]),
    ]


ACROSS = ",10,20,40\na,1,2,4\nb,1,4,16\n"


@pytest.mark.parametrize(
    ("text", "groups", "note"),
    [
        (ACROSS + "Total,2,6,20\n", ["a", "b"], "totals: 1, first at line 4"),
        (ACROSS + "Average,1,3,10\n", ["a", "b"], "totals: 1"),
        (ACROSS + "sum,3,6,12\n", ["a", "b", "sum"], ""),
        (",10,20,40,Total\na,1,2,4,7\nb,1,4,16,21\nTotal,2,6,20,28\n", ["a", "b"], "totals: 1"),
        ("n,ms\n1,1\n2,2\n4,4\nTotal,7\n", [""], "totals: 1, first at line 5"),
        ("a n=1: 1s\na n=2: 2s\nb n=1: 1s\nb n=2: 4s\nb n=4: timeout\n", ["a n", "b n"], "line 5"),
        ("Heap:\nn=1: 1s\nn=2: 2s\nList:\nn = 1: 1s\nn = 2: 4s\n", ["Heap", "List"], ""),
        ("Heap:\nn = 1: 1s\nn = 2: 2s\nList:\nn = 1: 1s\nn = 2: 4s\n", ["Heap", "List"], ""),
    ],
)
def test_which_rows_make_groups(write, text, groups, note):
    found = read_table(write("t", text), Choice())
    assert [each.group for each in found] == groups
    assert note in "\n".join(found[0].notes)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("log(n),t\n1,1\n2,2\n", r"no stated base.*log2\(n\)"),
        ("n,lg time\n1,1\n2,2\n", "no stated base"),
        ("log2(n),t\n1024,1\n2048,2\n", "line 2: '1024' is out of range for the logarithm"),
        ("log2(n),1,2,3\na,1,2,4\n", "line 1.*transpose"),
        ('n,"time\n(s)"\n1,1\n2,2\n3,x\n', "line 5: 'x' is not a number"),
        ("n=1: 9 MB/s\nn=2: 9 MB/s\n", "is a rate"),
        ("n;t\n1;3 J\n2;4 J\n", "no units but time or bytes"),
    ],
)
def test_refusals_name_the_cause(write, text, cause):
    with pytest.raises(InputError, match=cause):
        read_table(write("t", text), Choice())


def only_group(tmp_path, text):
    (path := tmp_path / "table.txt").write_text(text)
    (group,) = read_table(path, Choice())
    return group


@pytest.mark.parametrize(
    "head",
    [
        "log2(n),time\n-,ms",
        "log2(n),time\n,ms",
        "log2(n),time\n(items),(ms)",
        "Results\nlog2(n),time\n[1],[ms]",
        "log2(n) time\n        ms",
    ],
)
def test_a_row_of_units_is_joined_to_the_names_above_it(tmp_path, head):
    rows = "".join(f"\n{k}{',' if ',' in head else ' '}{2**k}.5" for k in range(4, 9))
    group = only_group(tmp_path, head + rows)
    assert (group.sizes, group.unit) == ({"n": [16, 32, 64, 128, 256]}, "milliseconds")


@pytest.mark.parametrize(
    ("rows", "sizes"),
    [
        ("1,000;0,11 2,000;0,21 4,000;0,43", [1000, 2000, 4000]),
        ("500;0.11 1.000;0.21 2.000;0.43", [500, 1000, 2000]),
        ("500;0,110 1,000;0,210 2,000;0,430", [500, 1000, 2000]),
        ("1.000;0.110 2.000;0.210 4.000;0.430", [1, 2, 4]),
    ],
)
def test_grouped_sizes_do_not_take_the_decimal_mark_of_the_costs(tmp_path, rows, sizes):
    assert only_group(tmp_path, "n;time\n" + rows.replace(" ", "\n")).sizes == {"n": sizes}


def test_a_latex_table_is_read(tmp_path):
    text = r"""\begin{tabular}{|r|r|}
\toprule
$n$ & \textbf{Time} ($\mu$s) \\ \midrule
500 & $1.5 \pm 0.1$ \\ % warm
1{,}000 & \num{2.5} \\[2pt]
% 1500 & 9 \\
2\,000 & $4.5 \times 10^{1}$
\end{tabular}"""
    group = only_group(tmp_path, text)
    assert (group.sizes, group.cost) == ({"n": [500, 1000, 2000]}, [1.5, 2.5, 45])
    assert group.unit == "microseconds"
