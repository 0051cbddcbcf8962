import numpy as np

from deblur_app.widgets.table import highest_first


def test_a_table_sorts_highest_first_with_gaps_last():
    rows = [("a", None), ("b", 2), ("c", np.inf), ("d", -3)]
    assert [name for name, _ in highest_first(rows, 1)] == ["c", "b", "d", "a"]
