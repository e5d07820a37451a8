"""A copy of the checker, in memory, in which any one check can be switched off.

A check is a `need`, a `raise` under an `if`, a call made for its effect (but not `spend`), an
operand of `and`, a link of a chained comparison, a bound given to `integer`, or a strict `zip`.
"""

import ast
import sys
from contextlib import contextmanager
from functools import cache
from importlib import import_module
from importlib.machinery import ModuleSpec
from itertools import pairwise
from math import inf
from pathlib import Path

from exactobs import checker

PACKAGE = "switchable_checker"
NO_CHECKS = ("spend", "spend_on_integer", "append", "reset")
ROOT = Path(checker.__file__).parent
FILES = sorted(path.relative_to(ROOT) for path in ROOT.rglob("*.py"))
MODULES = {
    ".".join([PACKAGE, *file.with_suffix("").parts]).removesuffix(".__init__"): file
    for file in FILES
    if file.name not in ("command.py", "sources.py", "summary.py")  # these decide nothing
}


class Switches:
    """`names` describes each check. `reached` lists those that have run, the latest last."""

    def __init__(self):
        self.names, self.reached, self.off = [], {}, None

    def __call__(self, k):
        self.reached[k] = self.reached.pop(k, None)
        return k != self.off

    @contextmanager
    def without(self, k):
        self.off = k
        try:
            yield
        finally:
            self.off = None


def is_chain(node):
    return isinstance(node, ast.Compare) and len(node.ops) > 1


class Wiring(ast.NodeTransformer):
    def __init__(self, switches, file):
        self.switches, self.file = switches, file

    def switch(self, node, text):
        self.switches.names.append(f"{self.file}:{node.lineno}: {text}")
        return ast.parse(f"_on({len(self.switches.names) - 1})", mode="eval").body

    def optional(self, node, otherwise, text=None):
        test = self.switch(node, text or ast.unparse(node))
        return ast.IfExp(test, self.visit(node), ast.Constant(otherwise))

    def visit_Expr(self, node):
        call = node.value
        if not isinstance(call, ast.Call) or ast.unparse(call.func).endswith(NO_CHECKS):
            return self.generic_visit(node)
        return ast.Expr(self.optional(call, None))

    def visit_If(self, node):
        if isinstance(node.body[0], ast.Raise):
            node.test = self.optional(node.test, False, f"if {ast.unparse(node.test)}: raise")
            return node
        return self.generic_visit(node)

    def visit_BoolOp(self, node):
        if isinstance(node.op, ast.Or):
            return self.generic_visit(node)
        operands = [self.visit(x) if is_chain(x) else self.optional(x, True) for x in node.values]
        return ast.BoolOp(node.op, operands)

    def visit_Compare(self, node):
        if not is_chain(node):
            return self.generic_visit(node)
        pairs = zip(pairwise([node.left, *node.comparators]), node.ops)
        links = " and ".join(ast.unparse(ast.Compare(a, [op], [b])) for (a, b), op in pairs)
        return self.visit(ast.increment_lineno(ast.parse(links, mode="eval").body, node.lineno - 1))

    def visit_Call(self, node):
        text = ast.unparse(node)
        self.generic_visit(node)
        if ast.unparse(node.func) == "integer":
            node.args[1] = self.optional(node.args[1], -inf, f"the lower bound of {text}")
            node.args[2] = self.optional(node.args[2], inf, f"the upper bound of {text}")
        for keyword in node.keywords:
            if keyword.arg == "strict":
                keyword.value = self.optional(keyword.value, False, text)
        return node


class Importer:
    def __init__(self, switches):
        self.switches = switches

    def find_spec(self, name, path, target=None):
        if name not in MODULES:
            return None
        return ModuleSpec(name, self, is_package=MODULES[name].stem == "__init__")

    def create_module(self, spec):
        return None

    def exec_module(self, module):
        file = MODULES[module.__name__].as_posix()
        source = (ROOT / file).read_text(encoding="utf-8")
        tree = Wiring(self.switches, file).visit(ast.parse(source))
        module._on = self.switches
        exec(compile(ast.fix_missing_locations(tree), file, "exec"), vars(module))


@cache
def switchable():
    """The copy of the package, and its switches."""
    importer = Importer(Switches())
    sys.meta_path.insert(0, importer)
    try:
        for name in MODULES:  # also those that the checker loads only when it needs them
            import_module(name)
        return sys.modules[PACKAGE], importer.switches
    finally:
        sys.meta_path.remove(importer)
