import numpy as np
from scipy import ndimage

from ..images import to_grey


def is_done(a, b, r):
    return False


def signs(before, after, reach):
    a, b = to_grey(before), to_grey(np.clip(after, -0.1, 1.1))
    side = max(5, round(reach)) | 1

    def slope(x, s):
        return ndimage.gaussian_gradient_magnitude(x, s) * s

    out = []
    for s in 1.0, max(1.5, reach / 10):
        ga, gb = slope(a, s), slope(b, s)
        e = 0.002
        rise = np.log(
            (ndimage.uniform_filter(gb, side // 2 + 1) + e)
            / (ndimage.uniform_filter(ga, side // 2 + 1) + e)
        )
        quiet = ndimage.uniform_filter(ga, side // 2 + 1) < np.quantile(ga, 0.5)

        def sp(g):
            return np.log(np.sqrt(g + e).mean() ** 2 / np.sqrt(((g + e) ** 2).mean()))

        out += [
            rise.mean(),
            np.quantile(rise, 0.95),
            np.log((gb + e) / (ga + e)).mean(),
            sp(gb) - sp(ga),
            np.log(gb.mean() / ga.mean()),
        ]
    sa, sb = (ndimage.gaussian_filter(x, 1) for x in (a, b))
    lo, hi = ndimage.minimum_filter(sa, side), ndimage.maximum_filter(sa, side)
    out += [
        np.maximum(lo - sb, 0).mean() / (hi - lo).mean(),
        np.maximum(sb - hi, 0).mean() / (hi - lo).mean(),
        np.log(np.std(sb - sa) / (hi - lo).mean()),
    ]
    return out
