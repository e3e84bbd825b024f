"""The invariants: each for one graph, and any of them for many graphs."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Optional, Union, cast

from . import _native
from ._graph import GraphLike, as_graph
from ._limits import Limits, run
from ._typing import Unpack


def invariants(
    graphs: Iterable[GraphLike],
    what: Iterable[str] = ("girth", "cyclic-connectivity", "colorable", "hamiltonian"),
    **limits: Unpack[Limits],
) -> list[dict[str, Union[bool, int, Fraction, None]]]:
    """A row for each graph, worked out on all cores. `pandas.DataFrame` takes the list as it is.

    A row has the graph's number from 1, its number of vertices, and a value for each name of
    `what`. The names are those of `tait invariants`, with `-` or with `_`.

    >>> invariants(["C~", pytait.graph("petersen")], what=["snark", "cycles"])
    [{'graph': 1, 'vertices': 4, 'snark': False, 'cycles': 3},
     {'graph': 2, 'vertices': 10, 'snark': True, 'cycles': 0}]
    """
    is_one = isinstance(graphs, (str, bytes, Mapping)) or hasattr(graphs, "is_directed")
    if is_one or not isinstance(graphs, Iterable):
        raise ValueError("expected many graphs, such as a list of them")
    names = what.split(",") if isinstance(what, str) else what
    if isinstance(names, Iterable):
        names = list(names)
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise ValueError(f"what={what!r}: expected a list of names")
    return run(limits, _native.invariants, graphs, _to_sparse6, names)


def _to_sparse6(index: int, source: GraphLike) -> str:
    try:
        return as_graph(source).sparse6()
    except ValueError as error:
        raise ValueError(f"graphs[{index}]: {error}") from None


def _value(G: GraphLike, name: str, limits: Limits) -> Optional[int]:
    return cast(Optional[int], run(limits, _native.invariant, as_graph(G)._native, name))


def is_colorable(G: GraphLike, **limits: Unpack[Limits]) -> bool:
    """Whether there is a 3-edge coloring.

    >>> is_colorable(pytait.graph("petersen"))
    False
    """
    return bool(_value(G, "colorable", limits))


def is_hamiltonian(G: GraphLike, **limits: Unpack[Limits]) -> bool:
    """Whether there is a Hamiltonian cycle.

    >>> is_hamiltonian(pytait.graph("tutte"))
    False
    """
    return bool(_value(G, "hamiltonian", limits))


def is_traceable(G: GraphLike, **limits: Unpack[Limits]) -> bool:
    """Whether there is a Hamiltonian path.

    >>> is_traceable(pytait.graph("petersen"))
    True
    """
    return bool(_value(G, "traceable", limits))


def is_hamiltonian_connected(G: GraphLike, **limits: Unpack[Limits]) -> bool:
    """Whether every two vertices are the ends of a Hamiltonian path.

    >>> is_hamiltonian_connected(pytait.graph("cube"))
    False
    """
    return bool(_value(G, "hamiltonian-connected", limits))


def is_snark(G: GraphLike, **limits: Unpack[Limits]) -> bool:
    """Whether the graph is cubic, connected and uncolorable, has girth at least 5, and has no
    cyclic cut of under 4 edges.

    >>> is_snark(pytait.graph("flower:5"))
    True
    """
    return bool(_value(G, "snark", limits))


def is_hypohamiltonian(G: GraphLike, **limits: Unpack[Limits]) -> bool:
    """Whether the graph has no Hamiltonian cycle, and removing any one vertex gives it one.

    It must have at least 3 vertices.

    >>> is_hypohamiltonian(pytait.graph("coxeter"))
    True
    """
    return bool(_value(G, "hypohamiltonian", limits))


def is_k2_hypohamiltonian(G: GraphLike, **limits: Unpack[Limits]) -> bool:
    """Whether there is no Hamiltonian cycle, and removing any two adjacent vertices gives one.

    It must have at least 4 vertices, and two that are adjacent.

    >>> is_k2_hypohamiltonian(pytait.graph("petersen"))
    True
    """
    return bool(_value(G, "k2-hypohamiltonian", limits))


def is_critical(G: GraphLike, **limits: Unpack[Limits]) -> bool:
    """Whether the graph is uncolorable, and removing any two adjacent vertices makes it colorable.

    >>> is_critical(pytait.graph("petersen"))
    True
    """
    return bool(_value(G, "critical", limits))


def is_cocritical(G: GraphLike, **limits: Unpack[Limits]) -> bool:
    """Whether it is uncolorable, and removing any two non-adjacent vertices makes it colorable.

    >>> is_cocritical(pytait.graph("petersen"))
    True
    """
    return bool(_value(G, "cocritical", limits))


def is_bicritical(G: GraphLike, **limits: Unpack[Limits]) -> bool:
    """Whether the graph is uncolorable, and removing any two vertices makes it colorable.

    >>> is_bicritical(pytait.graph("flower:7"))
    True
    """
    return bool(_value(G, "bicritical", limits))


def is_berge_fulkerson(G: GraphLike, **limits: Unpack[Limits]) -> bool:
    """Whether the graph is cubic, and six perfect matchings cover each edge twice.

    >>> is_berge_fulkerson(pytait.graph("petersen"))
    True
    """
    return bool(_value(G, "berge-fulkerson", limits))


def is_fan_raspaud(G: GraphLike, **limits: Unpack[Limits]) -> bool:
    """Whether the graph is cubic, and has three perfect matchings with no common edge.

    >>> is_fan_raspaud(pytait.graph("petersen"))
    True
    """
    return bool(_value(G, "fan-raspaud", limits))


def is_five_cdc(G: GraphLike, **limits: Unpack[Limits]) -> bool:
    """Whether the graph is cubic, and five sets of disjoint cycles cover each edge twice.

    >>> is_five_cdc(pytait.graph("flower:5"))
    True
    """
    return bool(_value(G, "five-cdc", limits))


def is_petersen_colorable(G: GraphLike, **limits: Unpack[Limits]) -> bool:
    """Whether the graph is cubic, and its edges map to those of Petersen's graph so that the three
    at each vertex go to the three at some vertex.

    >>> is_petersen_colorable(pytait.graph("goldberg:5"))
    True
    """
    return bool(_value(G, "petersen-colorable", limits))


def girth(G: GraphLike, **limits: Unpack[Limits]) -> Optional[int]:
    """The length of a shortest cycle, where a loop has length 1. None for a forest.

    >>> girth(pytait.graph("petersen"))
    5
    """
    return _value(G, "girth", limits)


def cyclic_connectivity(G: GraphLike, **limits: Unpack[Limits]) -> Optional[int]:
    """The fewest edges whose removal leaves two components with cycles. None if no edges do.

    >>> cyclic_connectivity(pytait.graph("petersen"))
    5
    """
    return _value(G, "cyclic-connectivity", limits)


def circumference(G: GraphLike, **limits: Unpack[Limits]) -> int:
    """The most vertices on a cycle that is not a loop, or 0 if there is no such cycle.

    >>> circumference(pytait.graph("petersen"))
    9
    """
    return cast(int, _value(G, "circumference", limits))


def resistance(G: GraphLike, **limits: Unpack[Limits]) -> int:
    """The fewest edges whose removal leaves a colorable graph.

    >>> resistance(pytait.graph("petersen"))
    2
    """
    return cast(int, _value(G, "resistance", limits))


def oddness(G: GraphLike, **limits: Unpack[Limits]) -> Optional[int]:
    """The fewest odd cycles in a 2-factor. None unless the graph is cubic and has a 2-factor.

    >>> oddness(pytait.graph("petersen"))
    2
    """
    return _value(G, "oddness", limits)


def defect(G: GraphLike, **limits: Unpack[Limits]) -> Optional[int]:
    """The fewest edges that three perfect matchings, which need not differ, leave uncovered.

    None unless the graph is cubic and has a perfect matching.

    >>> defect(pytait.graph("petersen"))
    3
    """
    return _value(G, "defect", limits)


def matching_index(G: GraphLike, **limits: Unpack[Limits]) -> Optional[int]:
    """The fewest perfect matchings that cover all edges.

    None unless the graph is cubic and each edge is in a perfect matching.

    >>> matching_index(pytait.graph("petersen"))
    5
    """
    return _value(G, "matching-index", limits)


def circular_flow_number(G: GraphLike, **limits: Unpack[Limits]) -> Optional[Fraction]:
    """The least r for which there is a flow with values from 1 to r - 1.

    None unless the graph is cubic and has no bridge.

    >>> circular_flow_number(pytait.graph("flower:5"))
    Fraction(9, 2)
    """
    value = run(limits, _native.invariant, as_graph(G)._native, "circular-flow-number")
    return cast(Optional[Fraction], value)


def normal_chromatic_index(G: GraphLike, **limits: Unpack[Limits]) -> Optional[int]:
    """The fewest colors of a proper edge coloring in which each edge, together with those that
    meet it, has 3 or 5 colors. None unless the graph is cubic and 7 colors are enough.

    >>> normal_chromatic_index(pytait.graph("petersen"))
    5
    """
    return _value(G, "normal-chromatic-index", limits)


def kempe_classes(G: GraphLike, **limits: Unpack[Limits]) -> int:
    """The number of classes of colorings under swaps along two-colored paths and cycles.

    >>> kempe_classes(pytait.graph("c60"))
    52
    """
    return cast(int, _value(G, "kempe-classes", limits))


def perfect_colorings(G: GraphLike, **limits: Unpack[Limits]) -> Optional[int]:
    """The number of colorings whose three Tait cycles are all Hamiltonian. None unless cubic.

    >>> perfect_colorings(pytait.graph("dodecahedron"))
    10
    """
    return _value(G, "perfect-colorings", limits)
