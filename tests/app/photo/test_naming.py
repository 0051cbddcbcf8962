import numpy as np

import deblur_core as dc
from deblur_app.photo.naming import told_apart


def shake(kernel):
    return dc.Estimate.of_shape(kernel, "shake", 0.5, (), 0)


def test_blurs_are_named_by_kind_size_and_direction_and_never_alike():
    # On screen, the first row is the top.
    rising, ring = np.eye(15)[::-1] / 15, dc.kernels.disk(6)
    shakes = told_apart([shake(one) for one in (rising, rising.T[::-1], ring, ring)])
    assert [detail.split(", ", 1)[1] for _, detail in shakes] == [
        "mostly rising to the right",
        "mostly falling to the right",
        "every way",
        "every way, another path",
    ]
    assert [title for title, _ in shakes] == ["Shaky hand"] * 2 + ["Round blur"] * 2
    simple = (
        dc.Estimate.of_shape(dc.kernels.motion(21, 175), "motion", 0.5, (21, 175), 0),
        dc.Estimate.of_shape(ring, "defocus", 0.5, (6,), 0),
    )
    assert told_apart(simple) == [
        ("Straight streak", "21 px, sideways"),
        ("Out of focus", "12 px wide"),
    ]
