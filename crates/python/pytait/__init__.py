"""Count, list and sample the 3-edge colorings and Hamiltonian cycles of cubic graphs, exactly.

>>> import pytait
>>> pytait.count_colorings(pytait.graph("horton"))
143982592
>>> pytait.find_cycle([("a", "b"), ("b", "c"), ("c", "a")])
['a', 'b', 'c']

Wherever `G` stands, it takes a `Graph`, a NetworkX, SageMath or igraph graph, a list of pairs, a
dict of neighbours, or graph6 or sparse6 text. No degree may be above 3. Labels are any hashable
values, and come back as they went in.

Wherever `**limits` stands, it takes these keywords:

- `threads`: the default is all cores.
- `timeout`: in seconds. `TimeoutError` is raised after them.
- `memory`: bytes, or text such as "4G". `MemoryError` is raised if the work cannot fit.
- `progress`: whether a long call shows a bar.

Bad input raises `ValueError`. Ctrl-C stops a long call.
"""

from . import _native
from ._drawing import Picture, draw
from ._graph import Edge, Graph, GraphLike, Vertex, graph
from ._invariants import (
    circular_flow_number,
    circumference,
    cyclic_connectivity,
    defect,
    girth,
    invariants,
    is_berge_fulkerson,
    is_bicritical,
    is_cocritical,
    is_colorable,
    is_critical,
    is_fan_raspaud,
    is_five_cdc,
    is_hamiltonian,
    is_hamiltonian_connected,
    is_hypohamiltonian,
    is_k2_hypohamiltonian,
    is_petersen_colorable,
    is_snark,
    is_traceable,
    kempe_classes,
    matching_index,
    normal_chromatic_index,
    oddness,
    perfect_colorings,
    resistance,
)
from ._limits import Limits
from ._read import read
from ._solutions import (
    colorings,
    count_colorings,
    count_cycles,
    count_matchings,
    count_paths,
    cycles,
    find_coloring,
    find_cycle,
    find_matching,
    find_path,
    matchings,
    paths,
    sample_colorings,
    sample_cycles,
    sample_matchings,
    sample_paths,
)

__version__ = _native.VERSION

__all__ = [
    "Edge",
    "Graph",
    "GraphLike",
    "Limits",
    "Picture",
    "Vertex",
    "circular_flow_number",
    "circumference",
    "colorings",
    "count_colorings",
    "count_cycles",
    "count_matchings",
    "count_paths",
    "cycles",
    "cyclic_connectivity",
    "defect",
    "draw",
    "find_coloring",
    "find_cycle",
    "find_matching",
    "find_path",
    "girth",
    "graph",
    "invariants",
    "is_berge_fulkerson",
    "is_bicritical",
    "is_cocritical",
    "is_colorable",
    "is_critical",
    "is_fan_raspaud",
    "is_five_cdc",
    "is_hamiltonian",
    "is_hamiltonian_connected",
    "is_hypohamiltonian",
    "is_k2_hypohamiltonian",
    "is_petersen_colorable",
    "is_snark",
    "is_traceable",
    "kempe_classes",
    "matching_index",
    "matchings",
    "normal_chromatic_index",
    "oddness",
    "paths",
    "perfect_colorings",
    "read",
    "resistance",
    "sample_colorings",
    "sample_cycles",
    "sample_matchings",
    "sample_paths",
]
