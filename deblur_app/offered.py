"""The methods that the lab offers: the core's, and any from the file that the server was given."""

import importlib.util
import inspect
import sys
from dataclasses import dataclass
from pathlib import Path

from deblur_core import DeblurError
from deblur_core.methods import REGISTRY, Method

# A link names a method from a file with this before its name, so that it never hides one of ours.
OWN_PREFIX = "own-"


@dataclass(frozen=True)
class Offer:
    """A method with its starting values, and its title. One from a file has its `origin` there."""

    method: Method
    title: str
    # The module's name, and the expression that gives the method in it.
    origin: tuple[str, str] | None = None


# The settings are made from this when they are first imported, so any file is added before that.
OFFERS = {name: Offer(kind(), kind.title) for name, kind in REGISTRY.items()}


def add_from(path: Path) -> None:
    """Run a Python file, and offer each method that it assigns to a name or defines as a class."""
    spec = importlib.util.spec_from_file_location(path.stem, path)
    if not (spec and spec.loader and path.stem.isidentifier()) or path.stem in sys.modules:
        raise DeblurError(f"{path.name} cannot be imported. Give it a name such as my_methods.py.")
    module = sys.modules[path.stem] = importlib.util.module_from_spec(spec)
    # As for any script, it can import the files beside it.
    sys.path.append(str(path.resolve().parent))
    spec.loader.exec_module(module)
    public = {name: value for name, value in vars(module).items() if not name.startswith("_")}
    found = {}
    for name, value in public.items():
        if isinstance(value, Method):
            found[name] = Offer(value, name.replace("_", " "), (path.stem, name))
        elif _is_defined_in(value, path.stem):
            found[name] = Offer(value(), value.title, (path.stem, f"{name}()"))
    if not found:
        raise DeblurError(
            f"{path.name} holds no method. Assign one to a name, as in "
            "mine = dc.methods.Tikhonov(penalty=[[1, -1]]), or subclass dc.methods.Custom."
        )
    for name, offer in found.items():
        # Pages tell methods apart by their titles.
        is_taken = offer.title in {other.title for other in OFFERS.values()}
        title = f"{offer.title} ({path.stem}.{name})" if is_taken else offer.title
        OFFERS[OWN_PREFIX + name] = Offer(offer.method, title, offer.origin)


def _is_defined_in(value: object, module: str) -> bool:
    """Return whether this is a method's class, written in that module and not a base for others."""
    if not (inspect.isclass(value) and issubclass(value, Method) and value.__module__ == module):
        return False
    return not (inspect.isabstract(value) and value.__subclasses__())
