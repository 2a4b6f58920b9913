"""Moves the steps that compiled code has counted by address to their source lines."""

import ctypes
from pathlib import Path

from graphcost.counting.meter import METER, NOWHERE, Line, line_at
from graphcost.subjects import c_build
from graphcost.subjects.c_library import CMeter


class SourceLines:
    def __init__(self, library: Path, meter: CMeter) -> None:
        self.library, self.meter = library, meter
        self.touched, self.counts = (
            memoryview(each).cast("B").cast("q") for each in (meter.touched, meter.counts)
        )
        # For each site, its own line and the measured function's. Ours are `NOWHERE`.
        self.sites: dict[int, tuple[Line, Line]] = {}
        symbols = c_build.run_tool("nm", "-D", library).stdout.splitlines()
        start = next(int(line.split()[0], 16) for line in symbols if "graphcost_meter" in line)
        # A return address lies just after its call, which may be on the next line.
        self.offset = ctypes.addressof(meter) - start + 1

    def settle(self) -> list[Line]:
        """Gives the lines of the measured function, unless that is a client in Python."""
        if not self.meter.touched_count:
            return []
        touched = self.touched[: self.meter.touched_count].tolist()
        self.meter.touched_count = 0
        if not all(map(self.sites.__contains__, touched)):
            self._locate([site for site in touched if site not in self.sites])
        counts, sites = self.counts, self.sites
        tops: dict[Line, int] = {}
        for site in touched:
            steps, counts[site] = counts[site], 0
            own, top = sites[site]
            own.bulk += steps  # the measured function has been charged already
            if not own.is_touched:
                own.is_touched = True
                METER.touched.append(own)
            tops[top] = tops.get(top, 0) + steps
        if METER.at is not NOWHERE:
            return []
        for top, steps in tops.items():
            NOWHERE.within -= steps
            top.within += steps
        return [top for top in tops if top is not NOWHERE]

    def _locate(self, sites: list[int]) -> None:
        addresses = [
            each[site] for site in sites for each in (self.meter.addresses, self.meter.tops)
        ]
        wanted = (hex(address - self.offset) for address in addresses)
        places = c_build.run_tool("addr2line", "-e", self.library, *wanted).stdout.splitlines()
        lines = [*map(_line_of, places), *[NOWHERE] * (len(addresses) - len(places))]
        self.sites |= zip(sites, zip(lines[::2], lines[1::2], strict=True), strict=True)


def _line_of(place: str) -> Line:
    file, _, number = place.partition(" (discriminator")[0].rpartition(":")
    is_theirs = number.isdecimal() and int(number) and not file.startswith(str(c_build.OURS))
    return line_at(file, int(number)) if is_theirs else NOWHERE
