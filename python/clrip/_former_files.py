"""The files by which stores of the formats up to 4 know a function. Only resuming those needs them."""

import ast
import pathlib
import sys
from collections.abc import Iterator

from clrip._loading import Solver
from clrip._origins import file_of, is_own


def _files_named_in(file: pathlib.Path, root: pathlib.Path) -> Iterator[pathlib.Path]:
    try:
        nodes = ast.walk(ast.parse(file.read_bytes()))
    except SyntaxError:
        return
    for node in nodes:
        if isinstance(node, ast.Import):
            modules = [root.joinpath(*alias.name.split(".")) for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            base = file.parents[node.level - 1] if 0 < node.level <= len(file.parents) else root
            package = base.joinpath(*(node.module or "").split("."))
            modules = [package, *(package / alias.name for alias in node.names)]
        else:
            continue
        for module in modules:
            yield from (module.parent / f"{module.name}.py", module / "__init__.py")


def former_files(solver: Solver) -> set[pathlib.Path]:
    """Its own, and the modules in its folder or below that are loaded, or that an import statement names."""
    loaded = {name: pathlib.Path(text) for name, module in list(sys.modules.items()) if (text := file_of(module))}
    family = solver.place.split(".")[0]
    own = {solver.file} if solver.file else {file for name, file in loaded.items() if name.split(".")[0] == family}
    waiting = [*own, *loaded.values()]
    found: set[pathlib.Path] = set()
    while waiting:
        file = waiting.pop()
        is_local = file in own or (file.is_relative_to(solver.root) and is_own(str(file)))
        if is_local and file not in found and file.is_file():
            found.add(file)
            waiting += _files_named_in(file, solver.root) if file.suffix == ".py" else []
    return found
