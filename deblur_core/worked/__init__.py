"""Five studies that courses set. Each is a function that fills a `Handout`.

They use only the public interface, since each one's body is also its notebook: a comment becomes
a cell of text, and the code up to the next comment a cell of code. Their `progress` function is
given to each slow call in turn, so its fraction starts again with each.
"""

from .by_eye import by_eye
from .cells import cells
from .keys import keys
from .penalties import penalties
from .solvers import solvers
from .truncation import truncation

__all__ = ["by_eye", "cells", "keys", "penalties", "solvers", "truncation"]
