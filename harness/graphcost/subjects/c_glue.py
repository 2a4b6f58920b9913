"""Writes the entry points through which guessed C is called."""

from collections.abc import Mapping

from graphcost.subjects.c_entries import Entries, Spelt
from graphcost.subjects.c_sources import COUNT

# Every name of ours starts with gc_, since the file's macros apply here too.
_PREAMBLE = """
#define ENTRY __attribute__((visibility("default")))
typedef struct { void *gc_graph; unsigned gc_size, gc_added; } gc_box;
ENTRY int graphcost_first, graphcost_registers;
static const unsigned gc_weight = 1;
#include <setjmp.h>
static jmp_buf gc_escape;
void graphcost_stop(void) { _longjmp(gc_escape, 1); }
static int gc_ignore(void) { return 0; }
#define gc_g (gc_held->gc_graph)
#define gc_v (gc_held->gc_size)
#define gc_edges (gc_held->gc_added)
#define gc_a (gc_from + graphcost_first)
#define gc_b (gc_to + graphcost_first)
#define gc_zeros(gc_at) ((void *)(gc_spare + (gc_at) * gc_stride))
#define ENDS gc_box *gc_held, unsigned gc_from, unsigned gc_to
"""


def glue_for(entries: Entries, own: Mapping[str, Spelt]) -> str:
    registering = entries.registering.call if entries.registering else ""
    lines = [
        _PREAMBLE,
        f"int {COUNT};",
        "ENTRY void *graphcost_new(unsigned gc_size, unsigned gc_e) {",
        f"  gc_box *gc_held = calloc(1, sizeof(gc_box)); {COUNT} = gc_v = gc_size;",
        *(f"  {statement};" for statement in entries.making),
        "  for (unsigned gc_from = 0; graphcost_registers && gc_from < gc_v; gc_from++)",
        f"    {registering};",
        "  return gc_held;\n}",
        f"ENTRY void graphcost_addedge(ENDS, unsigned gc_weight) {{ {entries.adding.call}; }}",
    ]
    if entries.testing:
        lines.append(
            f"ENTRY unsigned graphcost_hasedge(ENDS) {{ return !!{entries.testing.call}; }}"
        )
    if entries.freeing:
        lines.append(f"ENTRY void graphcost_free(gc_box *gc_held) {{ {entries.freeing.call}; }}")
    lines += (
        f"ENTRY void graphcost_own_{name}(ENDS, char *gc_spare, size_t gc_stride) "
        f"{{ if (!_setjmp(gc_escape)) {spelt.call}; }}"
        for name, spelt in own.items()
    )
    return "\n".join(lines)
