"""Sharp things round and over a photo, which were added after the blur and are no part of it."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from ..arrays.images import Array, as_image, to_grey
from ..arrays.regions import Region, placed, shape_of, within
from ..arrays.resample import reduced, resize
from ..arrays.running import in_threads
from . import borders

# A pixel is part of a caption's stroke if the grey level's second difference exceeds this.
STROKE = 0.3
# Strokes are counted in cells, about this many along the longer side.
CELLS = 300
# In a caption, the share of stroke pixels times its height in pixels exceeds this on both axes...
LEAST_STROKES = 0.5
# ...and the photo round it has this many times fewer.
LEAST_CONTRAST = 25
# A plain surround takes up at least this share of the picture's outline...
LEAST_SURROUND = 0.2
# ...and this share of its edge is a jump. The rest may happen to match its colour.
LEAST_JUMPS = 0.6
# So many rows are looked at together, which fit in the processor's cache.
STRIP = 64


@dataclass(frozen=True, eq=False)
class Overlays:
    """The `frame` that holds the photo, and a `mask` of what is not photo within it, if any."""

    frame: Region
    mask: Array | None

    @classmethod
    def find(cls, image: Array, known: Array | None = None) -> "Overlays":
        """Find bars, a plain surround and captions. `known` marks more, such as transparency."""
        frame = borders.frame(image)
        part = image[frame]
        masks = [known[frame] if known is not None else None]
        if min(part.shape[:2]) >= borders.LEAST_SIDE:
            masks += [_surround(part), _captions(part)]
        found = [mask for mask in masks if mask is not None and mask.any()]
        if not found:
            return cls(frame, None)
        mask = np.logical_or.reduce(found)
        if mask.all():
            return cls(frame, mask)
        (inner,) = ndimage.find_objects((~mask).view(np.uint8))
        return cls(placed(inner, frame), mask[inner])

    def is_plain_to_see(self, image: Array) -> bool:
        """Return whether there is more than a thin line along an edge."""
        lost = np.subtract(image.shape[:2], image[self.frame].shape[:2]).max()
        return self.mask is not None or bool(lost > 2 * borders.WIDEST_RIM)

    def over(self, region: Region) -> Array | None:
        """Return the mask for a region of the frame, or None if it is all photo."""
        mask = None if self.mask is None else self.mask[within(region, self.frame)]
        return mask if mask is not None and mask.any() else None

    def cleaned(self, image: Array, region: Region, factor: float = 1) -> Array:
        """Return a region in floats, reduced by `factor`, with the overlays painted out softly."""
        part, mask = reduced(image[region], factor), self.over(region)
        if mask is None or mask.all():
            return part
        covered = ndimage.binary_dilation(reduced(mask, factor) > 0.05, iterations=2)
        kept = np.atleast_3d(~covered).astype(np.float32)
        weighted = np.concatenate([np.atleast_3d(part) * kept, kept], axis=2)
        coarse = max(2, len(part) // 16), max(2, part.shape[1] // 16)
        smooth = []
        for plane in np.moveaxis(weighted, 2, 0):
            small = resize(plane, coarse)
            small = ndimage.gaussian_filter(small, 0.7) + 1e-3 * ndimage.gaussian_filter(small, 5)
            smooth.append(resize(small + 1e-6 * small.mean(), covered.shape))
        paint = np.stack(smooth[:-1], axis=2) / np.maximum(smooth[-1], 1e-20)[..., None]
        share = np.clip(ndimage.distance_transform_edt(~covered) / 10, 0, 1)[..., None]
        share = (share**2 * (3 - 2 * share)).astype(np.float32)
        return (share * np.atleast_3d(part) + (1 - share) * paint).reshape(part.shape)


def _surround(image: Array) -> Array | None:
    """Return the one exact colour that a cut-out stands on, if its edge is sharp."""
    pixels = np.atleast_3d(image)
    outline = np.concatenate([pixels[0], pixels[-1], pixels[:, 0], pixels[:, -1]])
    colours, counts = np.unique(outline, axis=0, return_counts=True)
    if counts.max() < LEAST_SURROUND * len(outline):
        return None
    plain = np.logical_and.reduce(
        [pixels[..., c] == value for c, value in enumerate(colours[counts.argmax()])]
    )
    # A blown sky is plain too, but the photo climbs up to it where a cut-out jumps. It must jump
    # both down and across, since a streak leaves the edges that run along it sharp.
    jumps: tuple[list[bool], list[bool]] = [], []
    for turns in range(4):
        step = 1 + max(plain.shape) // borders.PLACES
        line, lines = np.rot90(plain, turns)[::step], np.rot90(image, turns)[::step]
        y, x = np.nonzero(line[:, :-5] & line[:, 1:-4] & ~line[:, 2:-3] & ~line[:, 5:])
        if len(y):
            edge, near, far = (to_grey(as_image(lines[y, x + n][None])) for n in (1, 3, 5))
            is_jump = np.abs(near - edge) > 3 * np.abs(far - near) + borders.STEP
            jumps[turns % 2].extend(is_jump[0].tolist())
    if min((np.mean(way) for way in jumps if way), default=0) < LEAST_JUMPS:
        return None
    labels, _ = ndimage.label(plain)
    outer = np.unique(np.concatenate([labels[0], labels[-1], labels[:, 0], labels[:, -1]]))
    # A cut-out's edge is anti-aliased, so its outermost pixel is part surround.
    return ndimage.binary_dilation(np.isin(labels, outer[outer > 0]), np.ones((3, 3)))


def _captions(image: Array) -> Array | None:
    """Return boxes round lines of text that are sharp both ways, in a photo that is not."""
    cell = max(2, max(image.shape[:2]) // CELLS)
    strokes = _strokes(image, cell)
    if not strokes.any():
        return None
    reach = max(3, round(max(strokes.shape[1:]) / 30))
    joined = ndimage.maximum_filter(strokes.sum(axis=0) > 0, (1, reach))
    boxes = np.zeros(joined.shape, bool)
    for box in ndimage.find_objects(ndimage.label(joined, np.ones((3, 3)))[0]):
        height, width = (cell * side for side in shape_of(box))
        is_a_line = 6 <= height <= max(40, len(image) / 8) and width - reach * cell >= 2.5 * height
        if is_a_line and strokes[:, *box].mean(axis=(1, 2)).min() * height > LEAST_STROKES:
            boxes[box] = True
    if not boxes.any():
        return None
    boxes = ndimage.binary_dilation(boxes, np.ones((3, 1)))
    if boxes.mean() > 0.3 or strokes[:, boxes].mean() < LEAST_CONTRAST * strokes[:, ~boxes].mean():
        return None
    # Where the text is all that there is to see, it is the photo.
    coarse = to_grey(resize(reduced(image, cell), boxes.shape))
    edges = ndimage.gaussian_gradient_magnitude(coarse, 2) ** 2
    if edges[ndimage.binary_dilation(boxes, iterations=3)].sum() > 0.6 * edges.sum():
        return None
    rows, columns = (
        np.minimum(np.arange(n) // cell, m - 1)
        for n, m in zip(image.shape, boxes.shape, strict=False)
    )
    return boxes[rows][:, columns]


def _strokes(image: Array, cell: int) -> Array:
    """Return the share of each cell's pixels that are strokes: vertically, and horizontally."""
    rows, columns = len(image) // cell, image.shape[1] // cell
    shares, batch = np.zeros((2, rows, columns), np.float32), max(1, STRIP // cell)

    def fill(first: int) -> None:
        count, top = min(batch, rows - first), first * cell
        lines = np.clip(np.arange(top - 1, top + count * cell + 1), 0, len(image) - 1)
        grey = np.pad(to_grey(as_image(image[lines, : columns * cell])), ((0, 0), (1, 1)), "edge")
        for axis, bends in enumerate((np.diff(grey[:, 1:-1], 2, 0), np.diff(grey[1:-1], 2, 1))):
            if (sharp := np.abs(bends) > STROKE).any():
                sharp = sharp.reshape(count, cell, -1).sum(axis=1).reshape(count, columns, cell)
                shares[axis, first : first + count] = sharp.sum(axis=2)

    in_threads(fill, range(0, rows, batch))
    return shares / cell**2
