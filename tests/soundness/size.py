"""The checker's size: all lines, and those without blanks, comments and docstrings."""

import ast
from pathlib import Path

from exactobs import checker
from exactobs.checker.sources import relied_on, source


def code_lines(source):
    prose = {
        number
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        for number in range(node.lineno, node.end_lineno + 1)
    }
    lines = enumerate(map(str.strip, source.splitlines()), 1)
    return sum(line[:1] not in ("", "#") and number not in prose for number, line in lines)


def size(texts):
    total, code = sum(text.count("\n") for text in texts), sum(map(code_lines, texts))
    return f"{len(texts)} files, {total} lines, {code} lines of code"


if __name__ == "__main__":
    root = Path(checker.__file__).parent
    print("plain:", size([source(file) for file in relied_on([])]))
    for name, folder in (("symbols", root / "symbols"), ("all", root)):
        print(f"{name}:", size([path.read_text("utf-8") for path in folder.rglob("*.py")]))
