"""Keeping results between runs, by our own keys and within a bound in bytes.

Streamlit's caches hash only a sample of a large array, and are unbounded and shared.
"""

import hashlib
import threading
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import numpy as np

Value = TypeVar("Value")

VISITOR_BYTES = 300 * 2**20
SHARED_BYTES = 500 * 2**20


def digest(content: bytes | np.ndarray) -> str:
    """Return a key that depends on every byte."""
    if isinstance(content, np.ndarray):
        content = str(content.shape).encode() + content.tobytes()
    return hashlib.sha256(content).hexdigest()


def weigh(value: object, seen: set[int] | None = None) -> int:
    """Return the bytes held in the arrays and byte strings that a value reaches."""
    seen = set() if seen is None else seen
    if isinstance(value, np.ndarray) and isinstance(value.base, np.ndarray):
        value = value.base
    if id(value) in seen or callable(value):
        return 0
    seen.add(id(value))
    if isinstance(value, np.ndarray | bytes):
        return value.nbytes if isinstance(value, np.ndarray) else len(value)
    value = getattr(value, "__dict__", value)
    parts = list(value.values()) if isinstance(value, dict) else value
    return sum(weigh(part, seen) for part in parts) if isinstance(parts, list | tuple) else 0


class Cache:
    """Named slots, each holding its latest value. The least recently used go first when full."""

    def __init__(self, most_bytes: int) -> None:
        self.most_bytes = most_bytes
        self.slots: dict[Hashable, tuple[Hashable, Any, int]] = {}
        self.lock = threading.Lock()

    def holds(self, slot: Hashable, key: Hashable) -> bool:
        """Return whether `get` would answer at once."""
        with self.lock:
            return slot in self.slots and self.slots[slot][0] == key

    def get(self, slot: Hashable, key: Hashable, make: Callable[[], Value]) -> Value:
        """Return the slot's value if it was made for this key, and otherwise make it anew."""
        with self.lock:
            entry = self.slots.pop(slot, None)
            if entry and entry[0] == key:
                # A value can grow after it is stored, as a problem does.
                self._store(slot, key, entry[1])
                return entry[1]
        del entry
        value = make()
        with self.lock:
            self._store(slot, key, value)
        return value

    def copy(self) -> "Cache":
        """Return a cache that starts with these values, and whose own do not displace them."""
        twin = Cache(self.most_bytes)
        with self.lock:
            twin.slots = self.slots.copy()
        return twin

    def clear(self) -> None:
        """Drop every value."""
        with self.lock:
            self.slots.clear()

    def _store(self, slot: Hashable, key: Hashable, value: object) -> None:
        self.slots[slot] = key, value, weigh(value)
        while len(self.slots) > 1 and sum(e[2] for e in self.slots.values()) > self.most_bytes:
            del self.slots[next(iter(self.slots))]


# For what is made from the samples alone. Nothing from an upload may go here.
shared = Cache(SHARED_BYTES)
