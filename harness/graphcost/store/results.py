"""Reads, merges and writes a results folder. docs/results.md describes the files."""

import fcntl
import gzip
import json
import os
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import pandas as pd

from graphcost.claims.model import Catalogue, Claim, Comparison, Duel, Panel, Representation
from graphcost.errors import InputError
from graphcost.readings import Counted, HotLine, MapCell, Reading, Samples, Timing, timings_of
from graphcost.store import benchmarks, tallies
from graphcost.store.files import write_together
from graphcost.workers.worker import uncollected

FORMAT = 1
Measurement = TypeVar("Measurement", Reading, Timing, MapCell)


class Swept(NamedTuple):
    counted: Counted
    samples: list[Samples]
    cells: list[MapCell]
    hot_lines: dict[Claim, list[HotLine]]
    machine: dict[str, str]


@dataclass
class Record:
    """What is known of one representation beside its measurements."""

    interface: str
    claims: list[Claim] = field(default_factory=list)
    hot_lines: dict[Claim, list[HotLine]] = field(default_factory=dict)
    counted: Counted = field(default_factory=Counted)
    runs: dict[str, dict[str, str]] = field(default_factory=dict)  # the machine, by operation
    benchmarks: str = ""  # pyperf's JSON


@dataclass
class Results:
    records: dict[str, Record] = field(default_factory=dict)
    timings: list[Timing] = field(default_factory=list)
    cells: list[MapCell] = field(default_factory=list)
    comparisons: list[Comparison] = field(default_factory=list)
    duels: list[Duel] = field(default_factory=list)

    @property
    def readings(self) -> list[Reading]:
        return [reading for record in self.records.values() for reading in record.counted.readings]

    def merge(self, representation: Representation, swept: Swept) -> None:
        """Replace what was measured again, and keep the rest."""
        impl, ops = representation.name, representation.interface.operations

        def others(rows: list[Measurement]) -> list[Measurement]:
            return [row for row in rows if row.impl != impl or row.op not in ops]

        self.timings = others(self.timings) + timings_of(impl, swept.samples)
        self.cells = others(self.cells) + swept.cells
        record = self.records.setdefault(impl, Record(representation.interface.name))
        record.claims = [c for c in record.claims if c.op not in ops] + list(representation.claims)
        record.hot_lines |= swept.hot_lines
        kept_counts = Counted.of(others(record.counted.readings))
        kept_counts.unseen = {
            op: names for op, names in record.counted.unseen.items() if op not in ops
        }
        kept_counts.texts, record.counted = record.counted.texts, kept_counts
        record.counted.add(tallies.portable(swept.counted))
        record.runs |= dict.fromkeys(ops, swept.machine)
        record.benchmarks = benchmarks.merged(record.benchmarks, ops, swept.samples)

    def arrange(self, catalogue: Catalogue) -> None:
        """Follow the catalogue's order, so that the files do not depend on the order of sweeps."""
        known = catalogue.representations
        self.records = {n: self.records[n] for n in (*known, *self.records) if n in self.records}
        for name in self.records.keys() & known.keys():
            claims, listed = self.records[name].claims, known[name].claims
            claims[:] = [c for c in listed if c in claims] + [c for c in claims if c not in listed]
        self.comparisons = [*{c.name: c for c in self.comparisons + catalogue.comparisons}.values()]
        self.duels = [*{duel.name: duel for duel in self.duels + catalogue.duels}.values()]


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Two sweeps into one folder would each drop the other's results."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        descriptor = os.open(folder, os.O_RDONLY)
    except OSError as error:
        raise InputError(f"cannot write to {folder}: {error.strerror}") from None
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"another sweep is writing to {folder}; wait for it") from None
        yield
    finally:
        os.close(descriptor)


def _csv(kind: type[Measurement], rows: Sequence[Measurement]) -> bytes:
    columns = [name for name in kind._fields if name != "tally"]
    frame = pd.DataFrame(sorted(row[: len(columns)] for row in rows), columns=columns)
    return frame.to_csv(index=False, float_format="%.12g").encode()


def _portable(line: HotLine) -> dict[str, Any]:
    return line._replace(file=Path(line.file).name, share=round(line.share, 3))._asdict()


@uncollected()
def save_results(folder: Path, results: Results, cost_table: str) -> None:
    machines = [m for record in results.records.values() for m in record.runs.values()]
    machines = [machine for at, machine in enumerate(machines) if machine not in machines[:at]]
    representations = {
        impl: {
            "interface": record.interface,
            "machine_by_op": {op: machines.index(machine) for op, machine in record.runs.items()},
            "unseen": {op: sorted(names) for op, names in record.counted.unseen.items()},
            "claims": [
                asdict(claim) | {"hot_lines": [*map(_portable, record.hot_lines.get(claim, ()))]}
                for claim in record.claims
            ],
        }
        for impl, record in results.records.items()
    }
    run = {
        "format": FORMAT,
        "machines": machines,
        "representations": representations,
        "comparisons": [*map(asdict, results.comparisons)],
        "maps": [*map(asdict, results.duels)],
    }
    files = {
        f"timings/{impl}.json": record.benchmarks.encode()
        for impl, record in results.records.items()
        if record.benchmarks
    }
    files |= {
        f"lines/{impl}.json.gz": gzip.compress(
            json.dumps(tallies.encode(record.counted)).encode(), 3, mtime=0
        )
        for impl, record in results.records.items()
        if record.counted.texts
    }
    files |= {
        "counts.csv": _csv(Reading, results.readings),
        "times.csv": _csv(Timing, results.timings),
        "maps.csv": _csv(MapCell, results.cells),
        "table.md": cost_table.encode(),
        "run.json": json.dumps(run, indent=1, ensure_ascii=False).encode() + b"\n",
    }
    write_together({folder / name: data for name, data in files.items()})


def _rows(path: Path, kind: type[Measurement]) -> list[Measurement]:
    """A column that has a default may be missing, as it is from the files of earlier releases."""
    types = {name: each for name, each in kind.__annotations__.items() if name != "tally"}
    blanks = {name: [""] for name in ("low", "high")}
    frame = pd.read_csv(path, dtype=types, keep_default_na=False, na_values=blanks)
    names = [name for name in types if name in frame or name not in kind._field_defaults]
    return [kind(*row) for row in zip(*(frame[name].tolist() for name in names), strict=True)]


def _add_tallies(counted: Counted, path: Path) -> None:
    if path.exists():
        lines = tallies.decode(json.loads(gzip.decompress(path.read_bytes())))
        counted.texts = lines.texts
        for point in counted.points.keys() & lines.points.keys():
            counted.points[point] = counted.points[point]._replace(tally=lines.points[point].tally)


def _record(saved: dict[str, Any], machines: list[dict[str, str]], timings: Path) -> Record:
    record = Record(saved["interface"])
    for fields in saved["claims"]:
        lines = [HotLine(**line) for line in fields.pop("hot_lines")]
        record.claims.append(Claim(**fields | {"graphs": tuple(fields.get("graphs", ()))}))
        record.hot_lines[record.claims[-1]] = lines
    record.counted.unseen = {op: set(names) for op, names in saved["unseen"].items()}
    record.runs = {op: machines[at] for op, at in saved["machine_by_op"].items()}
    record.benchmarks = timings.read_text() if timings.exists() else ""
    benchmarks.loaded(record.benchmarks)  # damage is reported now, and not after a long sweep
    return record


def _comparison(saved: dict[str, Any]) -> Comparison:
    panels = (Panel(**p | {"lines": tuple(map(tuple, p["lines"]))}) for p in saved["panels"])
    return Comparison(saved["name"], saved["title"], tuple(panels))


@uncollected()
def load_results(folder: Path) -> Results:
    path = folder / "run.json"
    if not path.exists():
        raise InputError(f"there are no results in {folder}; run `graphcost sweep` first")
    try:
        run = json.loads(path.read_text(encoding="utf-8"))
        if run["format"] != FORMAT:
            raise InputError(
                f"{path} has format {run['format']!r}, and this graphcost reads {FORMAT}"
            )
        results = Results(
            comparisons=[*map(_comparison, run["comparisons"])],
            duels=[Duel(d["name"], tuple(d["impls"]), d["op"]) for d in run["maps"]],
        )
        for impl, saved in run["representations"].items():
            results.records[impl] = _record(saved, run["machines"], folder / f"timings/{impl}.json")
        for reading in _rows(path := folder / "counts.csv", Reading):
            results.records[reading.impl].counted.points[reading.point] = reading
        for impl, record in results.records.items():
            _add_tallies(record.counted, path := folder / f"lines/{impl}.json.gz")
        results.timings = _rows(path := folder / "times.csv", Timing)
        results.cells = _rows(path := folder / "maps.csv", MapCell)
    except InputError:
        raise
    except (
        OSError,
        ValueError,
        LookupError,
        TypeError,
        AttributeError,
        EOFError,
        zlib.error,
    ) as error:
        cause = " ".join(f"{type(error).__name__}: {error}".split())
        raise InputError(
            f"{path} is damaged ({cause}); move {folder} aside and sweep again"
        ) from None
    return results
