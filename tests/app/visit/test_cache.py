import numpy as np

from deblur_app.visit.cache import Cache, digest


def test_one_changed_pixel_changes_the_key():
    image = np.zeros((1000, 1000, 3), np.float32)
    before = digest(image)
    image[501, 333, 1] = 1e-6
    assert digest(image) != before != digest(np.zeros((3000, 1000), np.float32))


def test_a_cache_keeps_the_latest_of_each_slot_within_its_bytes():
    cache, made = Cache(2500), []

    def get(slot, key):
        return cache.get(slot, key, lambda: made.append((slot, key)) or [np.zeros(1000, np.uint8)])

    for slot, key in ("a", 1), ("a", 1), ("a", 2), ("b", 1), ("a", 2), ("c", 1):
        get(slot, key)
    assert made == [("a", 1), ("a", 2), ("b", 1), ("c", 1)]
    assert list(cache.slots) == ["a", "c"]
