"""Imports run one way, in both languages."""

import ast
import graphlib
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
ASSESSMENTS = {"eifs", "msd", "repair", "risk"}
#: What may use an assessment: the top of the package, its bindings, and what speaks of them all.
ABOVE = {"", "python", "validation", "_released"}


def modules(folder, suffix, folder_file):
    """Each source file by its path as a tuple of names."""
    found = {}
    for path in folder.rglob(f"*{suffix}"):
        parts = path.relative_to(folder).with_suffix("").parts
        found[parts[:-1] if parts[-1] in folder_file else parts] = path.read_text("utf-8")
    return found


def home(path, known):
    """The module that holds what `path` names."""
    return next(path[:n] for n in range(len(path), -1, -1) if path[:n] in known)


def python_imports():
    sources = modules(ROOT / "python" / "striation", ".py", {"__init__"})
    graph = {module: set() for module in sources}
    for module, source in sources.items():
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Import | ast.ImportFrom):
                assert not getattr(node, "level", 0), f"{module} has a relative import"
                prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                for top, *path in ((prefix + name.name).split(".") for name in node.names):
                    if top == "striation" and path[:1] != ["_core"]:
                        from_top = prefix == "striation." and module != ()
                        graph[module].add(() if from_top else home(tuple(path), sources))
    return graph


def use_paths(tree):
    """The paths in a `use` tree such as a::{b, c::{d, e}}."""
    stack, paths, path = [()], [], ()
    for token in re.findall(r"\w+|[{},*]", re.sub(r" as \w+", "", tree) + ","):
        if token == "{":
            stack.append(stack[-1] + path)
            path = ()
        elif token in ",}":
            paths += [stack[-1] + path] if path else []
            path, stack = (), stack[:-1] if token == "}" else stack
        else:
            path += (token,)
    return paths


def rust_imports():
    sources = modules(ROOT / "src", ".rs", {"mod", "lib"})

    def absolute(module, path):
        if path[0] == "crate":
            return path[1:]
        if path[0] == "super":
            return absolute(module[:-1], path[1:] if "super" in path[1:] else ("self", *path[1:]))
        if path[0] == "self":
            return module + path[1:]
        return module + path if (*module, path[0]) in sources else None

    used, exported = {module: [] for module in sources}, {}
    for module, source in sources.items():
        code = re.sub(r"//.*", "", source.split("#[cfg(test)]\nmod")[0])
        for public, tree in re.findall(r"^ *(pub\S* )?use ([^;]+);", code, re.M):
            for path in filter(None, (absolute(module, path) for path in use_paths(tree))):
                if public:
                    exported[(*module, path[-1])] = path
                else:
                    used[module].append(path)
        code = re.sub(r"^ *(pub\S* )?use [^;]+;", "", code, flags=re.M)
        inline = re.findall(r"\b(?:crate|super)(?:::\w+)+", code)
        used[module] += [absolute(module, tuple(path.split("::"))) for path in inline]

    def source_of(path):
        module = home(path, sources)
        name = path[: len(module) + 1]
        return source_of(exported[name]) if exported.get(name, name) != name else module

    return {
        module: {source_of(path) for path in paths} - {module} for module, paths in used.items()
    }


GRAPHS = {"python": python_imports(), "rust": rust_imports()}


def top(module):
    return module[0] if module else ""


@pytest.mark.parametrize("graph", GRAPHS.values(), ids=GRAPHS)
def test_there_are_no_circles(graph):
    assert sum(map(len, graph.values())) > len(graph)
    graphlib.TopologicalSorter(graph).prepare()
    packages = {top(module): set() for module in graph}
    for module, used in graph.items():
        packages[top(module)] |= {top(other) for other in used} - {top(module)}
    graphlib.TopologicalSorter(packages).prepare()


@pytest.mark.parametrize("graph", GRAPHS.values(), ids=GRAPHS)
def test_no_assessment_is_used_from_beside_or_below(graph):
    crossing = [
        (module, other)
        for module, used in graph.items()
        for other in used
        if top(other) in ASSESSMENTS and top(module) not in {top(other), *ABOVE}
    ]
    assert crossing == []


def test_no_module_imports_from_the_top_package():
    assert [module for module, used in GRAPHS["python"].items() if () in used] == []


def test_only_the_bindings_name_python():
    sources = modules(ROOT / "src", ".rs", {"mod", "lib"})
    naming = {top(module) for module, text in sources.items() if re.search(r"pyo3|numpy::", text)}
    assert naming == {"python"}
