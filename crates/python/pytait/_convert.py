"""The graphs of other libraries, and plain Python values, as numbered vertices and edges.

No library is imported: each is known by the methods of its graphs.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from reprlib import repr as brief
from typing import Any, Optional

Pairs = list[tuple[int, int]]

#: The label of each vertex, the numbers of each edge's ends, and each edge's key if it has one.
Parts = tuple[Sequence[Hashable], Pairs, Optional[Sequence[Hashable]]]


def to_parts(source: Any) -> Parts:
    """Take a graph apart. Its edges keep their order and their direction."""
    if hasattr(source, "is_directed") and source.is_directed():
        raise ValueError("the graph is directed; pass an undirected one")
    if hasattr(source, "is_multigraph"):
        return _from_networkx(source)
    if hasattr(source, "get_edgelist"):
        return _from_igraph(source)
    if hasattr(source, "edge_iterator"):
        return _numbered(source.vertex_iterator(), source.edge_iterator(labels=False))
    try:
        # A view of a NetworkX graph's edges is a mapping too, from each edge to its data.
        if isinstance(source, Mapping) and not hasattr(source, "isdisjoint"):
            return _from_neighbours(source)
        if isinstance(source, Iterable):
            return _from_edges(list(source))
    except TypeError as error:
        raise ValueError(f"{brief(source)} is no graph: {error}") from error
    raise ValueError(
        f"{brief(source)} is no graph: pass one of NetworkX, SageMath or igraph, a list of pairs, "
        "a dict of neighbours, or graph6 or sparse6 text"
    )


def _from_networkx(graph: Any) -> Parts:
    if graph.is_multigraph():
        labels, pairs, _ = _numbered(graph, graph.edges())
        return labels, pairs, [key for _, _, key in graph.edges(keys=True)]
    # This gives the edges as `graph.edges` does, and in a third of the time.
    adjacency = dict(graph.adjacency())
    numbers = dict(zip(adjacency, range(len(adjacency))))
    pairs = [
        (u, v)
        for u, neighbours in enumerate(adjacency.values())
        for label in neighbours
        if (v := numbers[label]) >= u
    ]
    return list(adjacency), pairs, None


def _from_igraph(graph: Any) -> Parts:
    names = graph.vs["name"] if "name" in graph.vertex_attributes() else []
    are_labels = all(isinstance(name, Hashable) for name in names)
    are_labels = are_labels and len(set(names)) == graph.vcount()
    return names if are_labels else range(graph.vcount()), graph.get_edgelist(), None


def _from_neighbours(neighbours: Mapping[Hashable, Any]) -> Parts:
    """An edge may be listed at one of its ends, or at both."""
    arcs: Counter[tuple[Hashable, Hashable]] = Counter()
    for u, around in neighbours.items():
        if isinstance(around, (str, bytes)) or not isinstance(around, Iterable):
            raise ValueError(f"the neighbours of {brief(u)} are {brief(around)}, and not a list")
        if isinstance(around, Mapping) and any(map(_may_be_several_edges, around.values())):
            raise ValueError(
                f"the neighbours of {brief(u)} may stand for parallel edges; pass the multigraph "
                "itself, or list a neighbour once for each edge"
            )
        arcs.update((u, v) for v in around)
    edges = []
    for (u, v), times in list(arcs.items()):
        if (u, v) not in arcs:
            continue
        times_back = arcs.pop((v, u), times)
        if times_back != times:
            raise ValueError(
                f"{brief(u)} and {brief(v)} list one another {times} and {times_back} times"
            )
        # A loop may be listed once, or once for each of its ends.
        edges += [(u, v)] * ((times + 1) // 2 if u == v else times)
    return _numbered(neighbours, edges)


def _may_be_several_edges(data: object) -> bool:
    """Whether an edge's data looks like NetworkX's or SageMath's table of parallel edges."""
    if isinstance(data, Mapping):
        return len(data) > 1 and all(isinstance(value, Mapping) for value in data.values())
    return isinstance(data, list) and len(data) > 1


def _from_edges(edges: list[Any]) -> Parts:
    if edges and all(isinstance(edge, tuple) and len(edge) == 3 for edge in edges):
        return _from_keyed_edges(edges)
    for index, edge in enumerate(edges):
        is_sized = hasattr(edge, "__len__") and not isinstance(edge, (str, bytes, Mapping))
        if not is_sized or len(edge) != 2:
            raise ValueError(
                f"edge {index} is {brief(edge)}, and not a pair; "
                "for lists of neighbours, pass a dict"
            )
    return _numbered((), edges)


def _from_keyed_edges(edges: list[tuple[Hashable, Hashable, Hashable]]) -> Parts:
    mentions = Counter(value for edge in edges for value in edge)
    if len(mentions) == len(edges) and set(mentions.values()) == {3}:
        raise ValueError("these triples look like the neighbours of each vertex; pass a dict")
    if len({(frozenset((u, v)), key) for u, v, key in edges}) < len(edges):
        raise ValueError("two edges have the same ends and key; pass pairs, and they get keys")
    labels, pairs, _ = _numbered((), [edge[:2] for edge in edges])
    return labels, pairs, [edge[2] for edge in edges]


def _numbered(vertices: Iterable[Hashable], edges: Iterable[Any]) -> Parts:
    """Number the vertices, and then any other ends in the order in which they come."""
    numbers = {label: number for number, label in enumerate(vertices)}
    add = numbers.setdefault
    pairs = [(add(u, len(numbers)), add(v, len(numbers))) for u, v in edges]
    return list(numbers), pairs, None
