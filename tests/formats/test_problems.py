"""Problem files: keys, observers, expectations, examples, and writing them again."""

import json
import pickle
from dataclasses import replace

import click
import numpy as np
import pytest
from click.testing import CliRunner

from exactobs.cli.inputs import problem_from, problem_options
from exactobs.errors import InputError
from exactobs.formats import Options, build, examples, load, problem_text

RING = {"A": "[1/2 2; 0 3]", "L": "[1 0]", "sensors": {1: "[0 1]"}, "edges": "1->2->3->1"}
GAINS = {"alpha": "1/2,1/2,3", "beta": "2,2,0", "w": "[1 0 0; 1 0 0; 0 1 0]"}
ODD = [
    {"A": 1},
    {"A": 1, "edges": [], "name": 'a "b" \\ \x7f \n é 🙂'},
    {"A": "eye(2)", "B": [], "C": [], "L": []},
    {"A": "0.25", "C": "1.5", "edges": [[1, "a.b c"]], "wants": {"a.b c": []}},
    {"A": 1, "C": 1, "L": [], "observer": {1: {"G": {1: 1}}}},
    {"A": 1, "C": 1, "observer": {}},
    {"A": "10^5000", "expect": {"modes": {"modes": [{"factor": ["1", "2"], "rank": 1}]}}},
    {**RING, "consensus": GAINS},
]


def content(problem):
    return replace(problem, notes=())


@pytest.mark.parametrize("suffix", [".json", ".toml"])
@pytest.mark.parametrize("source", [*examples(), *ODD])
def test_a_written_problem_loads_to_an_equal_one(read, source, suffix):
    problem = load(source) if isinstance(source, str) else build(source)
    assert content(read("p" + suffix, problem_text(problem, suffix))) == content(problem)
    certificate = {"format": "exactobs-certificate", "problem": problem.data()}
    assert content(read("c.json", json.dumps(certificate))) == replace(content(problem), expect={})


@pytest.mark.parametrize("suffix", [".json", ".toml"])
def test_a_written_matrix_has_a_row_a_line_and_text_stays_text(read, suffix):
    name = 'a = [\n  "1",\n]  \u2028\x7f'
    problem = build({"A": "[1 2; 3 4]", "sensors": {name: [5, 6], "]": [7, 8]}, "name": name})
    text = problem_text(replace(problem, edges=((name, "]"),)), suffix)
    assert '["1", "2"],' in map(str.strip, text.split("\n"))
    assert '[["5", "6"]]' in text
    back = read("p" + suffix, text)
    assert (back.name, back.edges) == (name, ((name, "]"),))


def test_decimals_are_written_as_decimals():
    assert '["0.1", "0.9"]' in problem_text(load("float-trap"), ".toml")
    assert '["1/2", "2"]' in problem_text(load("ring"), ".toml")


def test_floating_point_is_wrong_about_the_float_trap():
    A = load("float-trap").A
    assert all(sum(row) == 1 for row in A.fractions())
    largest = max(abs(np.linalg.eigvals(np.array(A.fractions(), float))))
    if largest >= 1:
        pytest.skip("this LAPACK rounds the eigenvalue 1 the other way")
    assert largest > 1 - 1e-15


def test_a_file_wins_over_an_example(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match="was 'ring' meant"):
        load("rign")
    (tmp_path / "ring").write_text("A = 7")
    assert load("ring").n == 1


@pytest.mark.parametrize("text", ['{"A": [[%s]]}', "A = [[%s]]"])
def test_decimals_never_pass_through_a_float(read, text):
    assert read("p", text % "1.00000000000000000000001").A.trace() * 10**23 == 10**23 + 1


def test_resaved_files(read):
    assert read("p.json", '{"A": 1.0, "edges": [[1.0, 2.0]]}').edges == (("1", "2"),)
    assert read("p.toml", "```toml\nA\u00a0=\u00a07\n```").A.trace() == 7
    legacy = read("p.toml", "name = 'Übung'\nA = 1".encode("cp1252"))
    assert (legacy.name, len(legacy.notes)) == ("Übung", 1)


def test_a_bare_json_integer_may_be_long(read):
    assert read("p.json", '{"A": 1' + "0" * 5000 + "}").A.trace() == 10**5000


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"A": 1, "A": 2}', "'A' is given twice"),
        ("A = 1\nA = 2", "given twice"),
        ('{"A": NaN}', "not a finite"),
        ("A = [[inf]]", "not a finite"),
        ("A = true", "not a number"),
        ("A = [1 2; 3 4]", "line 1.*in quotes"),
        ('{"A": 1,\n}', "line 2"),
        ("A = 1" + "0" * 5000, "put it in quotes"),
        ('{"A": ' + "[" * 100_000, "nesting"),
        ("A = " + "[" * 100_000, "nesting"),
        ("a." * 100_000 + "a = 1", "nesting"),
        ('{"A": 1, "name": "\\ud800"}', "Unicode"),
        ("", "empty"),
        ("C = 1", "A is missing"),
        ("A = []", "square"),
        ("A = {file = 'absent.csv'}", "absent.csv: cannot be read"),
        ("A = 1\ntime = 'z'", "time: expected"),
    ],
    ids=lambda x: x[:20],
)
def test_refused_files(read, text, cause):
    with pytest.raises(InputError, match=f"p.toml: .*{cause}"):
        read("p.toml", text)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"C": "[0 1]"}, "C or sensors"),
        ({"B": "[0 1]"}, "B: is 1 x 2 and needs 2 rows; was its transpose"),
        ({"sensors": {1: [], "1": []}}, "two nodes"),
        ({"wants": {4: "[1 0]"}}, "wants: there is no node '4'"),
        ({"observer": {4: {}}}, "observer: there is no node '4'"),
        ({"observer": {3: {"G": {1: 1}}}}, "link 1 -> 3"),
        ({"observer": {1: {"F": {1: 1}, "H": "[1 1]"}}}, "node 1: H: is 1 x 2 and must be 1 x 1"),
        ({"observer": {1: {"F": {1: 1}}, 2: {"F": {1: "[1 1]"}}}}, "node 2: F: block 1"),
        ({"observer": {1: {"K": 1}}}, "unknown key 'K'"),
        ({"consensus": {"alpha": 1}}, "beta and w not given"),
        ({"consensus": {**GAINS, "alpha": "1,2"}}, "2 values for 3 nodes"),
        ({"consensus": {**GAINS, "w": "eye(3)/2"}}, "node 1: the weights sum to 1/2"),
        ({"consensus": {**GAINS, "w": "[0 1 0; 1 0 0; 0 1 0]"}}, "link 2 -> 1"),
        ({"consensus": {**GAINS, "w": "[2 0 -1; 1 0 0; 0 1 0]"}}, "negative"),
        ({"consensus": GAINS, "sensors": {1: "[0 1]", 2: "eye(2)"}}, "cannot be added"),
        ({"expect": {"detectible": True}}, "was 'detectable' meant"),
        ({"expect": {"detectable": {"dimention": 1}}}, "was 'dimension' meant"),
        ({"expect": {"stable": "yes"}}, "true or false"),
    ],
)
def test_refused_problems(change, cause):
    with pytest.raises(InputError, match=cause):
        build(RING | change)


def test_the_order_of_nodes():
    problem = build(
        {"A": 1, "nodes": ["z"], "sensors": {"s": 1}, "edges": [["b", "s"], ["a", "a"]]}
    )
    assert list(problem.sensors) == ["z", "s", "b", "a"]
    assert problem.edges == (("b", "s"),)


def test_orders_are_inferred_and_equal_blocks_shared():
    block = '[["1", "0"]]'
    given = {2: {"F": {1: json.loads(block)}}, 3: {"Z": json.loads(block)}}
    observer = build({**RING, "observer": given}).observer
    assert [node.order for node in observer.values()] == [2, 1, 1]
    assert observer["1"].H.is_zero()
    assert observer["2"].F["1"] is observer["3"].Z


@pytest.mark.parametrize(
    "gains",
    [
        GAINS,
        {"alpha": ["1/2", 0.5, [[3]]], "beta": "[2 2 0]", "w": {1: {1: 1}, 2: {1: 1}, 3: {2: 1}}},
        {**GAINS, "alpha": {3: 3, 1: "1/2", 2: "1/2"}, "beta": "[2], [2], 0"},
    ],
)
def test_the_consensus_form_becomes_an_observer(gains):
    problem = build({**RING, "consensus": gains})
    assert problem.consensus_form
    assert problem.observer == load("ring-first-order-observer").observer


def test_gains_from_the_options_replace_the_files_observer():
    problem = load("ring-biased-observer", pickle.loads(pickle.dumps(Options(overrides=GAINS))))
    assert problem.observer["3"].F["2"].text() == [["3"]]
    assert "observer" not in problem.expect


def test_expectations_are_normalised():
    given = {"stable": False, "reduction": {"A_D": "[.5 2]"}, "lowest-order": {"nodes": [1]}}
    assert build({**RING, "expect": given}).expect == {
        "stable": {"holds": False},
        "reduction": {"A_D": [["1/2", "2"]]},
        "lowest-order": {"nodes": ["1"]},
    }


@click.command()
@click.argument("source", required=False)
@problem_options
def show(source, options):
    click.echo(json.dumps(problem_from(source, options).data()))


def test_the_command_line(saved):
    def shown(*words):
        return json.loads(CliRunner().invoke(show, words, catch_exceptions=False).output)

    path = str(saved("C.csv", "0;1"))
    data = shown("--A", "[a 2; 0 b]", "--set", "a=1/2,b=3", "--C", path, "--time", "continuous")
    assert data == {"time": "continuous", "A": [["1/2", "2"], ["0", "3"]], "C": [["0", "1"]]}
    assert shown("rows", "--edges", "1 2", "--undirected")["edges"] == [["1", "2"], ["2", "1"]]
    assert shown("rows", "--adjacency", "[0 1; 0 0]")["edges"] == [["1", "2"]]
    assert "given twice" in CliRunner().invoke(show, ["--A", "1", "--A", "2"]).output
    for words, cause in [((), "or --A"), (("ring", "--use", "C=H"), "--use applies only")]:
        with pytest.raises(InputError, match=cause):
            shown(*words)
