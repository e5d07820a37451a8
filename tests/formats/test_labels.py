"""Labels, size lines, weights and precision, in files and in Python's objects."""

import networkx as nx
import numpy as np
import pytest
import scipy.signal
import sympy

from exactobs.errors import InputError
from exactobs.formats import build

pd = pytest.importorskip("pandas")

ROWS = [["1", "2"], ["3", "4"]]
BOTH = (("a", "b"), ("b", "a"))


def told(problem, words):
    return any(words in note for note in problem.notes)


@pytest.mark.parametrize(
    "text", ["2,2\n1,2\n3,4", "2 2\n1 2\n3 4", "x2,x1\n2,1\n4,3", ",v,p\np,2,1\nv,4,3"]
)
def test_size_lines_and_moved_columns(saved, read, text):
    problem = build({"A": saved("A.csv", text)})
    assert problem.A.text() == read("A.csv", text).A.text() == ROWS
    assert problem.notes


def test_a_size_line_is_told_from_a_row_or_refused(saved):
    def plant(n, key, text, **how):
        return build({"A": f"eye({n})", key: {"file": saved("m.csv", text), **how}})

    assert plant(2, "B", "2,2\n1,2\n3,4").B.text() == ROWS
    assert plant(3, "B", "2,2\n1,2\n3,4").B.nrows == 3
    assert plant(3, "C", "1,3\n4,5,6").C.text() == [["4", "5", "6"]]
    with pytest.raises(InputError, match="line 1 may give the size"):
        plant(2, "C", "1,2\n3,4")
    assert plant(2, "C", "1,2\n3,4", header=False).C.text() == ROWS
    assert plant(2, "C", "1,2\n3,4", header=True).C.text() == ROWS[1:]


def test_states_have_the_order_of_A(saved):
    A = pd.DataFrame([[1, 2], [3, 4]], index=["x2", "x1"], columns=["x2", "x1"])
    B, C = saved("B.csv", "x1,5\nx2,6"), saved("C.csv", "x1,x2\n7,8")
    problem = build({"A": A, "B": B, "C": C})
    assert problem.A.text() == ROWS
    assert (problem.B.text(), problem.C.text()) == ([["6"], ["5"]], [["8", "7"]])


def network(**given):
    return build({"A": 1, **given})


@pytest.mark.parametrize("nodes", ["cab", [0, 1, 2], [2, 0, 1]])
def test_a_pandas_adjacency_matrix_keeps_its_labels(nodes):
    graph = nx.path_graph(nodes, nx.DiGraph)
    frame = nx.to_pandas_adjacency(graph)
    for value in (frame, {"adjacency": frame}, frame.iloc[:, ::-1], frame > 0):
        assert network(graph=value).edges == network(graph=graph).edges


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_edge_views(kind):
    graph = kind([("a", "b")])
    for view in (graph.edges, graph.edges(data=True), graph.edges("a"), graph.edges(data="weight")):
        assert network(edges=view).edges == (BOTH[:1] if graph.is_directed() else BOTH)


def test_a_weight_of_zero_is_no_edge_in_any_form(saved):
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([("a", "b", 0.5), ("b", "c", 0.0)])
    for value in (
        *(graph, graph.edges, list(graph.edges(data=True))),
        *(nx.to_pandas_edgelist(graph), nx.to_pandas_adjacency(graph)),
        saved("g.graphml", "\n".join(nx.generate_graphml(graph))),
        saved("g.txt", "\n".join(nx.generate_edgelist(graph))),
        saved("g.csv", "from,to,w\na,b,0.5\nb,c,0"),
    ):
        problem = network(edges=value)
        assert (problem.edges, list(problem.sensors)) == (BOTH[:1], ["a", "b", "c"])


def test_a_dense_graph():
    for value in (np.array([[0, 1], [0, 0]]), [[0, 1], [1, 0]], "[0 1; 1 0]", np.eye(2) / 2):
        with pytest.raises(InputError, match="two edges or an adjacency matrix"):
            network(graph=value)
    pairs = network(graph=np.array([[1, 2], [2, 1]]))
    assert pairs.edges == (("1", "2"), ("2", "1"))
    assert told(pairs, "read as two edges")
    assert network(graph=np.eye(3, k=1)).edges == (("1", "2"), ("2", "3"))


def test_float32_is_read_in_its_own_precision():
    single = np.float32([[0.1, 1.7], [3e-5, 16777216]])
    mixed = pd.DataFrame({"a": single[:, 0], "b": [1.7, 16777216]})
    for value in (sympy.Matrix(single), pd.DataFrame(single), mixed, mixed.astype("Float32")):
        assert build({"A": value}).A.text() == [["1/10", "17/10"], ["3/100000", "16777216"]]
    wide = pd.DataFrame({"a": [2**60 + 1], "b": [0.5]})
    assert build({"A": "eye(2)", "C": wide}).C.text() == [[str(2**60 + 1), "1/2"]]


@pytest.mark.parametrize("D", [0, 2])
def test_D_is_not_dropped_in_silence(D):
    from sympy.physics.control import StateSpace

    control = pytest.importorskip("control")
    symbolic = StateSpace(*(sympy.Matrix([x]) for x in (1, 1, 1, D)))
    for system in (control.ss(1, 1, 1, D), scipy.signal.StateSpace(1, 1, 1, D), symbolic):
        kept = build({"A": system}).D
        assert (kept and kept.text()) == ([["2"]] if D else None)
        with_other_sensors = build({"A": system, "C": "[3]"})
        assert with_other_sensors.D is None
        assert told(with_other_sensors, "D of the system was left out") == bool(D)


def test_a_descriptors_E():
    system = scipy.signal.StateSpace(1, 3, 1, 0)
    system.E = [[2]]
    problem = build({"A": system})
    assert (problem.A.text(), problem.B.text()) == ([["1/2"]], [["3/2"]])
    assert told(problem, "divided out")
    system.E = [[0]]
    with pytest.raises(InputError, match="singular E"):
        build({"A": system})
