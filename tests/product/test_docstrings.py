"""`help()` is enough: every public name has a numpy-style docstring whose examples run.

The names are found, not listed, so one that is added later is held to the same.
"""

import ast
import doctest
import inspect
import textwrap
from functools import cache, cached_property

import pytest
from numpydoc.docscrape import NumpyDocString

import exactobs as xo
from exactobs.studies import auditing

examine_once = cache(auditing.examine)  # six examples begin with an audit


def public_names():
    for name in xo.__all__:
        thing = getattr(xo, name)
        yield name, thing
        ours = [c for c in getattr(thing, "__mro__", ()) if c.__module__.startswith("exactobs")]
        for owner in ours:
            for member, value in vars(owner).items():
                if not member.startswith("_"):
                    yield f"{owner.__name__}.{member}", function_of(value)


def function_of(member):
    if isinstance(member, property):
        return member.fget
    if isinstance(member, cached_property):
        return member.func
    return getattr(member, "__func__", member)


PUBLIC = dict(public_names())


def raised_in(function):
    """The exceptions that its own body names in a `raise`."""
    tree = ast.parse(textwrap.dedent(inspect.getsource(function)))
    raised = (node.exc for node in ast.walk(tree) if isinstance(node, ast.Raise))
    return {ast.unparse(call.func) for call in raised if isinstance(call, ast.Call)}


def lacks(thing):
    """What is wrong with the docstring."""
    doc = NumpyDocString(inspect.cleandoc(thing.__doc__ or ""))
    faults = [] if doc["Summary"] else ["a summary"]
    if not any(line.startswith(">>> ") for line in doc["Examples"]):
        faults.append("an example")
    function = thing.__init__ if thing is xo.Problem else thing  # users construct no other class
    if inspect.isclass(function):
        return faults
    signature = inspect.signature(function)
    described = [
        x.strip() for p in doc["Parameters"] if p.type and p.desc for x in p.name.split(",")
    ]
    if described != (parameters := [name for name in signature.parameters if name != "self"]):
        faults.append(f"Parameters, each with a type and a description, in order: {parameters}")
    if signature.return_annotation not in ("None", None) and not doc["Returns"]:
        faults.append("Returns")
    raised = raised_in(function)
    if parameters and thing.__name__ in xo.__all__:  # any of these can be given unusable input
        raised.add("InputError")
    return faults + [f"Raises {x}" for x in sorted(raised - {r.type for r in doc["Raises"]})]


@pytest.mark.parametrize("name", PUBLIC)
def test_the_docstring_is_complete_and_its_examples_run(name, tmp_path, monkeypatch):
    assert lacks(PUBLIC[name]) == []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(auditing, "examine", examine_once)
    examples = doctest.DocTestParser().get_doctest(PUBLIC[name].__doc__, {}, name, None, 0)
    assert not doctest.DocTestRunner().run(examples).failed


def test_a_thin_docstring_is_noticed():
    def thin(A) -> bool:
        """Decide something."""
        raise KeyError(A)

    missing = [fault.split(",")[0] for fault in lacks(thin)]
    assert missing == ["an example", "Parameters", "Returns", "Raises KeyError"]
