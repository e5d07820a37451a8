"""The checker's size: all lines, and those without blanks, comments and docstrings."""

import ast
from pathlib import Path

from exactobs import checker


def code_lines(source):
    prose = {
        number
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        for number in range(node.lineno, node.end_lineno + 1)
    }
    lines = enumerate(map(str.strip, source.splitlines()), 1)
    return sum(line[:1] not in ("", "#") and number not in prose for number, line in lines)


if __name__ == "__main__":
    sources = [path.read_text("utf-8") for path in Path(checker.__file__).parent.rglob("*.py")]
    total, code = sum(source.count("\n") for source in sources), sum(map(code_lines, sources))
    print(f"{len(sources)} files, {total} lines, {code} lines of code")
