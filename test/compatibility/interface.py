"""Holds the Python package to the names, parameters and defaults that it has released.

With --refresh, it adds today's to the list. Run it with the package installed.
"""

import enum
import inspect
import sys
from pathlib import Path

import bgemix

BASELINE = Path(__file__).with_name("interface_python.txt")


def parameters(name, function):
    """A line for each, so that adding one removes no line."""
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        stars = "**" if parameter.kind == parameter.VAR_KEYWORD else ""
        where = f" at {place}" if parameter.kind == parameter.POSITIONAL_OR_KEYWORD else ""
        default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
        yield f"{name}({stars}{parameter.name}{default}){where}"


def members(name, kind):
    if issubclass(kind, enum.Enum):
        yield from (f"{name}.{member.name} = {member.value}" for member in kind)
        return
    if issubclass(kind, tuple):
        yield f"{name} unpacks as {', '.join(kind._fields)}"
    yield from (f"{name} is a {base.__name__}" for base in kind.__mro__[1:]
                if base.__module__ == "builtins" and base is not object)
    for owner in kind.__mro__:
        for member in vars(owner) if owner.__module__.startswith("bgemix") else ():
            value = getattr(kind, member, None)
            if member.startswith("_") and member != "__init__" or member in ("kind", "settings"):
                continue
            if member.startswith("set_") and member.endswith("_request"):  # scikit-learn's own
                continue
            yield f"{name}.{member}"
            if inspect.isfunction(value):
                yield from parameters(f"{name}.{member}", value)


def interface():
    for name in bgemix.__all__:
        value = getattr(bgemix, name)
        yield name
        yield from members(name, value) if inspect.isclass(value) else parameters(name, value)


released, now = set(BASELINE.read_text().splitlines()), set(interface())
if released - now:
    sys.exit("\n".join(["gone or changed, which breaks docs/compatibility.md:",
                        *sorted(released - now)]))
if "--refresh" in sys.argv:
    BASELINE.write_text("".join(line + "\n" for line in sorted(now)))
print(f"{BASELINE.name}: passed")
