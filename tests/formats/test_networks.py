"""Edges in each of their forms."""

import networkx as nx
import numpy as np
import pytest
import scipy.sparse

from exactobs.errors import InputError
from exactobs.formats import build

PATH = (("1", "2"), ("2", "3"))
MATRIX = [[0, 1, 0], [0, 0, 1], [0, 0, 0]]


def edges(value, **more):
    return build({"A": 1, "edges": value, **more}).edges


@pytest.mark.parametrize(
    "value",
    [
        [[1, 2], ["2", 3], [1, 2], [3, 3]],
        {(1, 2), (2, 3)},
        np.array([[1.0, 2], [2, 3]]),
        ["1->2", "2 -> 3"],
        "1->2->3",
        "2<-1; 2→3",
        "[1 2; 2 3]",
        "[(1, 2), ('2', '3')]",
        "1 2, 2 3",
        {"list": "2->1, 3->2", "transpose": True},
        {"adjacency": MATRIX},
        {"adjacency": "[.5 .5 0; 0 0 1; 0 0 1]"},
        {"adjacency": np.array(MATRIX, bool)},
        scipy.sparse.csr_array(MATRIX),
        nx.MultiDiGraph([(1, 2), (1, 2), (2, 3)]),
    ],
)
def test_values(value):
    assert edges(value) == PATH


@pytest.mark.parametrize(
    "text",
    [
        "1 2\n2 3",
        "# links\n1 2 {}\n2 3 {'weight': 2}",
        "Network 1\nsource;target\n1;2\n\n2;3\n;",
        "id,to,from\na,2,1\nb,3,2",
        "u,v\n1,2\n2,3",
        "from,to,weight\n1,2,0.5\n2,3,1\n3,1,0",
        "1.000e+00 2.000e+00\n2.000e+00 3.000e+00",
        "1 -> 2\n2 -> 3",
        ",3,1,2\n1,0,0,1\n2,1,0,0\n3,0,0,0",
        ",1,2,3\n1,0,1,0\n2,0,0,1\n3,0,0,0",
        "0,1,0,0\n0,0,1,0\n0,0,0,0\n0,0,0,0",
        "\n".join(nx.generate_graphml(nx.DiGraph(PATH))),
    ],
)
def test_files_and_their_stated_direction(saved, text):
    problem = build({"A": 1, "edges": {"file": saved("e.txt", text)}})
    assert problem.edges == PATH
    assert problem.notes or "->" in text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0 1 0\n0 0 1\n1 0 0", "edge list or an adjacency matrix"),
        ("left,right\na,b\nb,c", "header or an edge"),
        ("1 2\n2\n3 1", "line 2 has 1 cell"),
        ('<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "entities"),
        ("<graphml><graph", "not a readable GraphML"),
    ],
)
def test_refused_files(saved, text, cause):
    with pytest.raises(InputError, match=cause):
        edges({"file": saved("e.txt", text)})


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (MATRIX, "edge 1.*adjacency"),
        ("1-2, 2-3", "pair|1->2"),
        ([[1, True]], "true cannot name a node"),
        ({"adjacency": "[1 -1; -1 1]"}, "Laplacian"),
        (nx.Graph([(1, "1")]), "two nodes have the name '1'"),
    ],
)
def test_refused_values(value, cause):
    with pytest.raises(InputError, match=cause):
        edges(value)


@pytest.mark.parametrize("text", ["", "from,to\n"])
def test_a_file_without_edges_is_told(saved, text):
    assert "no edges at all" in build({"A": 1, "edges": saved("e.csv", text)}).notes[0]


def test_undirected_networks():
    both = (("1", "2"), ("2", "1"))
    assert edges("1--2") == edges("1<->2") == edges(nx.Graph([(1, 2)])) == both
    assert edges({"list": [[1, 2]], "directed": False}) == both


def test_graphs_keep_any_names_and_isolated_nodes():
    graph = nx.DiGraph([((0, 1), "b")])
    graph.add_node(2.5)
    problem = build({"A": 1, "graph": graph, "sensors": {"b": 1, (0, 1): 2}})
    assert list(problem.sensors) == ["b", "(0, 1)", "2.5"]
    assert build({"A": 1, "graph": graph, "sensors": [1, 2, 3]}).sensors["b"].trace() == 2
    with pytest.raises(InputError, match="the network has no node 'B'; was 'b' meant"):
        build({"A": 1, "graph": graph, "sensors": {"B": 1}})


def test_nodes_name_the_rows_of_an_adjacency_matrix():
    assert edges({"adjacency": MATRIX}, nodes=list("abc")) == (("a", "b"), ("b", "c"))
