"""The answers, against definitions that NetworkX checks and against the command."""

import doctest
import json
import random
import subprocess
import sys
from fractions import Fraction
from itertools import combinations, islice
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pandas as pd
import pytest

import pytait

ROOT = Path(__file__).parents[3]
TAIT = Path(sys.executable).with_name("tait")
#: Every invariant but the counts of solutions has a function of its own.
NAMES = [name for name in pytait.__all__ if name.startswith("is_")] + [
    "girth",
    "cyclic_connectivity",
    "circumference",
    "resistance",
    "oddness",
    "defect",
    "matching_index",
    "circular_flow_number",
    "normal_chromatic_index",
    "kempe_classes",
    "perfect_colorings",
]


def random_multigraph(seed):
    generator = random.Random(seed)
    ends = [f"v{vertex}" for vertex in range(generator.choice([2, 4, 6, 8]))] * 3
    generator.shuffle(ends)
    return nx.MultiGraph(list(zip(ends[::2], ends[1::2]))[generator.randrange(2) :])


def spanning(G, size, degrees):
    """The sets of so many edges in which every vertex has one of these degrees."""
    for edges in combinations(G.edges, size):
        ends = [end for edge in edges for end in edge[:2]]
        if all(ends.count(vertex) in degrees for vertex in G):
            yield list(edges)


@pytest.mark.parametrize("seed", range(40))
def test_against_brute_force(seed):
    G = random_multigraph(seed)
    required, forbidden = random.Random(seed).sample(list(G.edges), 2)
    constraints = {"require": [required], "forbid": [forbidden]}

    def allowed(sets):
        return [edges for edges in sets if required in edges and forbidden not in edges]

    def connected(sets):
        return [edges for edges in sets if nx.is_connected(G.edge_subgraph(edges))]

    matchings = list(spanning(G, len(G) // 2, {1}))
    assert sorted(pytait.matchings(G)) == sorted(matchings)
    assert sorted(pytait.matchings(G, **constraints)) == sorted(allowed(matchings))
    cycles = connected(spanning(G, len(G), {2}))
    assert pytait.count_cycles(G, **constraints) == len(allowed(cycles))
    paths = connected(spanning(G, len(G) - 1, {1, 2}))
    assert pytait.count_paths(G, **constraints) == len(allowed(paths))
    assert [nx.is_path(G, path) for path in pytait.paths(G)] == [True] * len(paths)
    for coloring in pytait.colorings(G):
        met = {(end, color) for edge, color in coloring.items() for end in edge[:2]}
        assert len(met) == 2 * G.number_of_edges()


def test_counts_are_exact():
    assert pytait.count_colorings(nx.circular_ladder_graph(500)) == (2**500 + 8) // 6


def test_a_list_of_many_pages_is_whole():
    cycles = [tuple(cycle) for cycle in pytait.cycles(pytait.graph("c80"))]
    assert len(cycles) == len(set(cycles)) == pytait.count_cycles(pytait.graph("c80"))


def test_an_endless_list_begins_at_once():
    first = islice(pytait.colorings(pytait.graph("gp:500,2")), 1000)
    assert len({tuple(coloring.values()) for coloring in first}) == 1000


def test_draws_follow_the_seed_alone():
    G = pytait.graph("c80")
    draws = pytait.sample_cycles(G, 2000, seed=5)
    assert draws == pytait.sample_cycles(G, 2000, 5, threads=1) != pytait.sample_cycles(G, 2000)
    assert pytait.sample_cycles(pytait.graph("petersen"), 3) == []


def test_invariants_are_the_commands():
    graphs = [random_multigraph(seed) for seed in range(30)] + [nx.petersen_graph(), "C~"]
    what = [name.removeprefix("is_").replace("_", "-") for name in NAMES]
    lines = "".join(pytait.Graph(G).sparse6() + "\n" for G in graphs)
    command = [TAIT, "invariants", "--json", "--what", ",".join(what)]
    printed = subprocess.check_output(command, input=lines, text=True).splitlines()
    rows = [json.loads(line) for line in printed]
    expected = [{name: value and Fraction(value) for name, value in row.items()} for row in rows]
    assert pytait.invariants(iter(graphs), what) == expected
    for G, row in zip(graphs, expected):
        assert [getattr(pytait, name)(G) for name in NAMES] == [row[name] for name in what]


def test_a_circular_flow_number_is_a_fraction_even_if_it_is_whole():
    graphs = [pytait.graph("flower:5"), nx.petersen_graph(), nx.path_graph(3)]
    expected = "[Fraction(9, 2), Fraction(5, 1), None]"
    assert repr([pytait.circular_flow_number(G) for G in graphs]) == expected
    rows = pytait.invariants(graphs, ["circular_flow_number"])
    assert repr([row["circular_flow_number"] for row in rows]) == expected


def test_a_table_of_snarks():
    snarks = [G.graph6() for G in pytait.read(ROOT / "tests/data/snarks-10-28.g6.gz")]
    table = pd.DataFrame(pytait.invariants(snarks, ["k2_hypohamiltonian"]))
    assert list(table.groupby("vertices").k2_hypohamiltonian.sum()) == [1, 0, 1, 2, 0, 6, 14]
    assert pytait.invariants([]) == []


@pytest.mark.parametrize("bad", ["C", "", "C~\nC~", "# note", ";o", "D~{", 5])
def test_a_bad_graph_of_many_is_named(bad):
    with pytest.raises(ValueError, match=r"^graphs\[2\]: "):
        pytait.invariants(["C~", b"C~\n", bad, "C~"])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pytait.graph("nobody"), "petersen"),
        (lambda: pytait.invariants("C~"), "many graphs"),
        (lambda: pytait.invariants(["C~"], ["snarky"]), "no invariant"),
        (lambda: pytait.cycles("C~", require=[(0, 9)]), "no vertex 9"),
        (lambda: pytait.count_cycles("C~", require=(0, 1)), "0 is no edge"),
        (lambda: pytait.count_cycles("Bg", forbid=[(0, 2)]), r"no edge \(0, 2\)"),
        (lambda: pytait.count_paths("C~", ends=[0, 1, 2]), "two ends"),
        (lambda: pytait.sample_cycles("C~", -1), "n=-1"),
        (lambda: pytait.draw("C~", [0, 1, 2]), "leaves out vertex 3"),
        (lambda: pytait.draw("C~", [(0, 1), (1, 2)]), "vertex 1 comes twice"),
        (lambda: pytait.draw("Bg", {(0, 1): 0, (2, 1): 0}), "color 0 twice"),
        (lambda: pytait.draw(nx.path_graph(2001)), "at most 2000"),
    ],
)
def test_bad_requests(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_pictures_name_what_they_show(tmp_path):
    G = nx.relabel_nodes(nx.cubical_graph(), {0: "<b>&", 1: (1, 2)})
    cycle = pytait.find_cycle(G)
    for picture, legend in [
        (pytait.draw(G), "<b>&"),
        (pytait.draw(G, pytait.find_coloring(G)), "green"),
        (pytait.draw(G, cycle), "Hamiltonian cycle"),
        (pytait.draw(G, cycle, as_path=True), "Hamiltonian path"),
        (pytait.draw(G, pytait.find_matching(G)), "perfect matching"),
    ]:
        picture.save(tmp_path / "picture.svg")
        assert legend in ElementTree.parse(tmp_path / "picture.svg").getroot().itertext()


@pytest.mark.parametrize("name", [name for name in pytait.__all__ if name.islower()] + ["Graph"])
def test_docstrings(name):
    namespace = {"pytait": pytait, **vars(pytait)}
    runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE)
    for example in doctest.DocTestFinder().find(namespace[name], module=False, globs=namespace):
        runner.run(example)
    assert runner.tries > 0 == runner.failures


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manual(page):
    examples = (ROOT / page).read_text(encoding="utf-8").replace("```", "\n")
    runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE)
    runner.run(doctest.DocTestParser().get_doctest(examples, {}, page, page, 0))
    assert runner.tries > 0 == runner.failures
