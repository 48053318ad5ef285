"""Print the API reference, built from the docstrings. `make docs` writes it to api.md."""

import inspect
import re
from collections.abc import Iterator
from types import ModuleType
from typing import Any

import striation as sn


def public(module: ModuleType = sn, prefix: str = "sn") -> Iterator[tuple[str, Any]]:
    """Every public name with its object, each module followed by its contents."""
    members = [(name, getattr(module, name)) for name in module.__all__ if name[0] != "_"]
    yield prefix, module
    yield from (
        (f"{prefix}.{name}", value) for name, value in members if not inspect.ismodule(value)
    )
    for name, value in members:
        if inspect.ismodule(value):
            yield from public(value, name)


def methods(cls: type, listed: set[Any]) -> Iterator[tuple[str, Any]]:
    """The public methods and properties, but those that a listed base class has already shown."""
    for name, value in inspect.getmembers(cls):
        owner = next((base for base in cls.__mro__ if name in vars(base)), object)
        shown = any(base in listed and hasattr(base, name) for base in cls.__mro__[1:])
        ours = owner.__module__.startswith("striation") and not name.startswith("_")
        if (
            ours
            and (owner is cls or not shown)
            and (inspect.isroutine(value) or isinstance(value, property))
        ):
            yield name, value


def _signature(value: Any) -> str:
    if isinstance(value, property) or (
        inspect.isclass(value) and (issubclass(value, Exception) or inspect.isabstract(value))
    ):
        return ""
    parameters = [
        p.replace(annotation=p.empty)
        for p in inspect.signature(value).parameters.values()
        if p.name != "self"
    ]
    made_by_us = (
        inspect.isclass(value)
        and hasattr(value, "_repr_html_")
        and [p.kind for p in parameters] == [inspect.Parameter.VAR_KEYWORD]
    )
    text = re.sub(r"<function (\w+) at \w+>", r"\1", str(inspect.Signature(parameters)))
    return "" if made_by_us else text


def _markdown(value: Any) -> str:
    parts = re.split(r"^(\w[\w ]*)\n-{3,}\n", inspect.getdoc(value) or "", flags=re.M)
    text = [parts[0].strip()]
    for heading, body in zip(parts[1::2], parts[2::2], strict=True):
        if heading == "Examples":
            text.append(f"```pycon\n{body.strip()}\n```")
        else:
            entries = re.findall(r"^(\S.*)\n?((?: +.*\n?)*)", body, flags=re.M)
            items = (
                f"- `{name}`: {' '.join(words.split())}".rstrip(": ") for name, words in entries
            )
            text.append(f"{heading}:\n\n" + "\n".join(items))
    return "\n\n".join(text)


def page() -> str:
    entries = list(public())
    listed = {value for _, value in entries}
    text = [
        "# API reference",
        "Built from the docstrings by `make docs`. Every name not listed here is private.",
    ]
    for name, value in entries:
        if inspect.ismodule(value):
            text += [f"## {name}", _markdown(value)]
            continue
        text += [
            f"### {name}",
            *([f"`{name}{_signature(value)}`"] if _signature(value) else []),
            _markdown(value),
        ]
        for member, method in methods(value, listed) if inspect.isclass(value) else ():
            text += [f"#### `.{member}{_signature(method)}`", _markdown(method)]
    return "\n\n".join(text)


if __name__ == "__main__":
    print(page())
