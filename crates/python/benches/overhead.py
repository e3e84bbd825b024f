"""What the Python package adds to the solving. It needs NetworkX, and `tait` on the path."""

import subprocess
import tempfile
import timeit
from collections.abc import Callable

import networkx as nx

import pytait


def seconds(work: Callable[[], object], repeats: int) -> float:
    """The best of five times for one run."""
    return min(timeit.repeat(work, number=repeats, repeat=5)) / repeats


def one_call(graphs: list[nx.Graph]) -> None:
    """A graph that is converted beforehand leaves the solving. K4 leaves what any call costs."""
    converted, k4 = [pytait.Graph(G) for G in graphs], pytait.graph("k4")

    def each(function: Callable[..., object], inputs: list[object]) -> float:
        return seconds(lambda: [function(G) for G in inputs], 10) / len(inputs)

    copy = each(nx.Graph.copy, [*graphs])
    print(f"NetworkX copies a graph in {copy * 1e6:.0f} µs.")
    print("\n| function | time | beyond the solving | against the copy |")
    print("| --- | --- | --- | --- |")
    for name in ["is_hamiltonian", "count_cycles", "find_cycle"]:
        function = getattr(pytait, name)
        whole = each(function, [*graphs])
        beyond = whole - each(function, [*converted]) + each(function, [k4] * len(graphs))
        print(f"| `{name}` | {whole * 1e6:.0f} µs | {beyond * 1e6:.0f} µs | {beyond / copy:.2f} |")


def many_graphs(lines: list[str]) -> None:
    print("\n| `what` | `invariants` | the command | ratio |")
    print("| --- | --- | --- | --- |")
    with tempfile.NamedTemporaryFile("w", suffix=".g6") as file:
        print(*lines, sep="\n", file=file, flush=True)
        for what in ["hamiltonian", "girth,cyclic-connectivity,colorable,hamiltonian"]:
            compare(lines, file.name, what)


def compare(lines: list[str], path: str, what: str) -> None:
    command = ["tait", "invariants", "--what", what, path]
    ours = seconds(lambda: pytait.invariants(lines, what.split(",")), 1)
    theirs = seconds(lambda: subprocess.check_call(command, stdout=subprocess.DEVNULL), 1)
    print(f"| `{what}` | {ours * 1e3:.0f} ms | {theirs * 1e3:.0f} ms | {ours / theirs:.2f} |")


if __name__ == "__main__":
    random_graphs = [nx.random_regular_graph(3, 30, seed=seed) for seed in range(1000)]
    one_call(random_graphs[:200])
    many_graphs([pytait.Graph(G).graph6() for G in random_graphs] * 100)
