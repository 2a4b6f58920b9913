"""What `compare` found, in words and as a record."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from graphcost.analyse.advice import TIE, Advice, Mix, advise, total
from graphcost.readers.graphs.listing import GraphFile
from graphcost.readings import Cost, Tryout
from graphcost.report import terminal, wording

PREDICTED = "~"


def _steps(steps: float) -> str:
    for scale, suffix in ((1e12, "T"), (1e9, "G"), (1e6, "M")):
        if steps >= scale:
            return f"{wording.number(steps / scale)}{suffix}"
    return wording.number(steps)


def steps_text(cost: Cost) -> str:
    return PREDICTED * cost.is_predicted + _steps(cost.steps)


def time_text(cost: Cost) -> str:
    return PREDICTED * cost.is_predicted + wording.duration(cost.seconds)


def bytes_text(tryout: Tryout) -> str:
    return PREDICTED * bool(tryout.skipped) + wording.size(tryout.bytes)


def _cost_record(cost: Cost) -> dict[str, Any]:
    return {"steps": cost.steps, "seconds": cost.seconds, "predicted": cost.is_predicted}


@dataclass
class Compared:
    name: str
    graph: GraphFile
    mix: Mix
    tryouts: Mapping[str, Tryout]

    @cached_property
    def advice(self) -> Advice:
        return advise(self.tryouts, self.mix)

    def total(self, name: str) -> Cost:
        return total(self.tryouts[name], self.mix)

    def facts(self) -> str:
        graph = self.graph
        return (
            f"v = {graph.v:,}, e = {len(graph.edges):,}, density {100 * graph.density:.3g}%, "
            f"largest degree {graph.degrees().max():,}"
        )

    def mix_text(self) -> str:
        return ", ".join(f"{part} × {wording.number(n)}" for part, n in self.mix.items() if n)

    def notes(self) -> list[str]:
        graph = self.graph
        counts = {
            "self-loops dropped": graph.self_loops,
            "repeated edges merged": graph.repeated,
            "reversed edges merged": graph.reversed,
            "isolated vertices kept": int((graph.degrees() == 0).sum()),
        }
        return [*graph.notes, *(f"{what}: {n:,}" for what, n in counts.items() if n)]

    def reason(self) -> str:
        best, second = self.advice.ranking[:2]
        ours, theirs = self.tryouts[best], self.tryouts[second]
        factor = self.total(second).steps / self.total(best).steps
        if factor > TIE:
            part = max(
                self.mix, key=lambda p: self.mix[p] * (theirs.costs[p].steps - ours.costs[p].steps)
            )
            text = (
                f"it takes the fewest steps for this mix; {second} comes next with {factor:.3g}× "
                f"as many, and loses most on {part}"
            )
        elif ours.fits and not theirs.fits:
            text = "it is the only one that fits in memory"
        else:
            text = (
                f"it is level with {second} in steps, and stores {bytes_text(ours)} "
                f"against {bytes_text(theirs)}"
            )
        if self.total(best).is_predicted:
            text += "; this rests on a prediction"
        if faster := self.advice.faster:
            lead = self.total(best).seconds / self.total(faster).seconds
            text += f"; by the clock, {faster} was {lead:.2g}× as fast here"
        return text

    def show(self) -> None:
        terminal.say(f"{self.name} ({self.graph.format}): {self.facts()}", "bold")
        for note in self.notes():
            terminal.say(f"  {note}")
        terminal.say()
        ranked = {name: self.tryouts[name] for name in self.advice.ranking}
        for title, text in (("Steps", steps_text), ("Time", time_text)):
            rows = [
                [name, *map(text, (*tryout.costs.values(), self.total(name)))]
                + [bytes_text(tryout)] * (title == "Steps")
                for name, tryout in ranked.items()
            ]
            header = ["representation", *self.mix, "whole mix", "stored"][: len(rows[0])]
            terminal.show_table(title, header, rows)
        terminal.say(f"The mix: {self.mix_text()}. Change it with --mix.")
        for name, tryout in ranked.items():
            if tryout.skipped:
                terminal.say(f"{PREDICTED} {name} was skipped, and is predicted: {tryout.skipped}")
            elif tryout.costs["walk"].is_predicted:
                terminal.say(
                    f"{PREDICTED} {name}: a whole walk would take too long, "
                    "so it is predicted from a sample of vertices"
                )
        terminal.say(f"\nRecommended: {self.advice.ranking[0]}", "bold green")
        terminal.say(f"  {self.reason()}")

    def record(self) -> dict[str, Any]:
        graph = self.graph
        return {
            "vertices": graph.v,
            "edges": len(graph.edges),
            "recommended": self.advice.ranking[0],
            "reason": self.reason(),
            "format": graph.format,
            "density": graph.density,
            "largest_degree": int(graph.degrees().max()),
            "self_loops": graph.self_loops,
            "merged": graph.repeated + graph.reversed,
            "notes": self.notes(),
            "mix": self.mix,
            "representations": [self._record_of(name) for name in self.advice.ranking],
        }

    def _record_of(self, name: str) -> dict[str, Any]:
        tryout = self.tryouts[name]
        return {
            "impl": name,
            "skipped": tryout.skipped or None,
            "bytes": round(tryout.bytes),
            **_cost_record(self.total(name)),
            "parts": {part: _cost_record(cost) for part, cost in tryout.costs.items()},
        }
