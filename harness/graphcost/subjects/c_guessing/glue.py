"""Writes the entry points through which guessed C is called."""

import re
from collections.abc import Mapping

from graphcost.subjects.c_guessing.arguments import Spelt
from graphcost.subjects.c_guessing.edits import ANSWERS, TURNS, TURNS_TAKEN
from graphcost.subjects.c_guessing.entries import Entries
from graphcost.subjects.c_sources import COUNT, EDGE_COUNT

# Every name of ours starts with gc_, since the file's macros apply here too.
_PREAMBLE = """
#define ENTRY __attribute__((visibility("default")))
typedef struct {
  void *gc_graph, *gc_beside, **gc_objects, *gc_arrays[4];
  unsigned gc_size, gc_added;
} gc_box;
ENTRY int graphcost_first, graphcost_registers;
static const unsigned gc_weight = 1;
#include <setjmp.h>
static jmp_buf gc_escape;
void graphcost_stop(void) { _longjmp(gc_escape, 1); }
__attribute__((weak)) void graphcost_wipe_stack(void) {}
__attribute__((weak)) void graphcost_switch_meter(void) {}
static int gc_ignore(void) { return 0; }
#define gc_g (gc_held->gc_graph)
#define gc_lengths (gc_held->gc_beside)
#define gc_records (gc_held->gc_objects)
#define gc_filled(gc_at) (gc_held->gc_arrays[gc_at])
#define gc_v (gc_held->gc_size)
#define gc_edges (gc_held->gc_added)
#define gc_a (gc_from + graphcost_first)
#define gc_b (gc_to + graphcost_first)
#define gc_zeros(gc_at) ((void *)(gc_spare + (gc_at) * gc_stride))
#define gc_uncounted(gc_call) (graphcost_switch_meter(), gc_call, graphcost_switch_meter())
#define ENDS gc_box *gc_held, unsigned gc_from, unsigned gc_to
"""


def glue_for(entries: Entries, own: Mapping[str, Spelt]) -> str:
    registering = entries.registering.call if entries.registering else ""
    calls = "".join(spelt.call for spelt in own.values())
    switch = "graphcost_switch_meter()"
    lines = [
        _PREAMBLE,
        f"int {COUNT}, {EDGE_COUNT}, {ANSWERS}[3];",
        f"ENTRY int {TURNS_TAKEN}[{len(TURNS)}];",
        f"#define gc_answer {ANSWERS}[0] = gc_a, {ANSWERS}[1] = gc_b, {ANSWERS}[2] = gc_weight",
        "ENTRY void *graphcost_new(unsigned gc_size, unsigned gc_e) {",
        f"  gc_box *gc_held = calloc(1, sizeof(gc_box)); {COUNT} = gc_v = gc_size;",
        *(f"  {statement};" for statement in entries.making),
        *(f"  {statement};" for statement in (switch, *entries.as_main_would(calls), switch)),
        "  for (unsigned gc_from = 0; graphcost_registers && gc_from < gc_v; gc_from++)",
        f"    {{ {ANSWERS}[0] = gc_a; {registering}; }}",
        "  return gc_held;\n}",
        "ENTRY void graphcost_addedge(ENDS, unsigned gc_weight)",
        f"  {{ gc_answer; {entries.adding.call}; }}",
        "ENTRY void graphcost_addedges(gc_box *gc_held, unsigned *gc_at, size_t gc_left) {",
        "  for (; gc_left--; gc_at += 3) graphcost_addedge(gc_held, gc_at[0], gc_at[1], gc_at[2]);",
        "}",
    ]
    if entries.testing:
        body = entries.texts.bodies.get(entries.testing.name, "")
        is_minus_a_no = re.search(r"return\W*-\s*1", body) and not re.search(r"return\W*0", body)
        testing = f"gc_answer; return {entries.testing.call} != {-1 if is_minus_a_no else 0};"
        lines.append(f"ENTRY unsigned graphcost_hasedge(ENDS) {{ {testing} }}")
    if entries.freeing:
        lines.append(f"ENTRY void graphcost_free(gc_box *gc_held) {{ {entries.freeing.call}; }}")
    lines += (
        f"ENTRY void graphcost_own_{name}(ENDS, char *gc_spare, size_t gc_stride) "
        f"{{ gc_answer; {EDGE_COUNT} = gc_edges; "
        f"if (!_setjmp(gc_escape)) graphcost_wipe_stack(), {spelt.call}; }}"
        for name, spelt in own.items()
    )
    return "\n".join(lines)
