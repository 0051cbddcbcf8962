import contextlib
import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import deblur_core as dc
from deblur_core.files import read_kernel, read_stack, read_stated_kernel
from tests.core.files.makers import by_tifffile
from tests.oracles import lopsided

CLEAN = "0.5,2,0\n1.25,4,3\n"
EXPECTED = np.array([[0.5, 2, 0], [1.25, 4, 3]]) / 10.75


def npy(values):
    buffer = io.BytesIO()
    np.save(buffer, values)
    return buffer.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        "0,5;2;0\r\n1,25;4;3\r\n",
        "sep=;\n0,5;2;0;;\n;;;;\n1,25;4;3;;",
        "0.5\t2\t0\r1.25\t4\t3",
        "0,5\t2\t0\n1,25\t4\t3",
        "   5.0000e-01   2.0000e+00   0\n\n   1.2500e+00   4.0   3\n",
        "0,5 2 0\n1,25 4 3",
        '"0,5","2","0"\n"1,25","4","3"',
        "Kernel é, 2 x 3\n\n0.5, 2, 0\n1.25, 4, 3",
        "a,b,c\n" + CLEAN,
        "a,b,c,Remarks\n0.5,2,0,checked\n1.25,4,3,seen 2 times",
        "0,5;2;0\n1,25;4;3;;too high?",
        "```csv\n" + CLEAN + "```\n",
        "# comment\n,,,\n,0.5,2,0\n,1.25,4,3",
        ",0,1,2\n0,0.5,2,0\n1,1.25,4,3",
        "k = [0.5 2 0; 1.25 4 3];",
        "[[0.5, 2, 0],\n [1.25, 4, 3]]",
        "k =\n\n   1.0e-03 *\n\n   0.5   2   0\n   1.25   4   3",
    ],
)
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "cp1252"]
)
def test_a_table_reads_the_same_however_it_was_saved(text, encoding):
    assert np.allclose(dc.load_kernel(text.encode(encoding)), EXPECTED)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"0,25\n0,5\n0,25", "decimal comma"),
        (b"1,024;512\n3;4", "thousands"),
        (b"0,5;0.5\n1;2", "mixes"),
        (b"1,2,3\n4,5", "Line 2 has 2 values"),
        (b"1,,3\n4,5,6", "empty cell"),
        (b"1,O,3\n4,5,6", "'O', which is not a number"),
        (b"1,nan\n4,5", "'nan'"),
        (b"1,2,nan\n4,5,nan", "'nan'"),
        (b"top,1,2\nlow,4,5", "'top', which is not a number"),
        (b"0,1,2\n.1,.2,.1\n.1,.2,.1", "column numbers"),
        (b"0,0,0\n0,0,0", "all zeros"),
        (b"just words", "no table"),
        (b"PK\x03\x04", "workbook"),
        (npy(np.array([{}], object)), "pickled"),
        (npy(np.ones((4, 4)))[:-9], "truncated"),
        (npy(np.ones((1, 3000))), "too large"),
    ],
)
def test_an_ambiguous_or_broken_file_names_its_cause(data, words):
    with pytest.raises(dc.DeblurError, match=words):
        dc.load_kernel(data)


@pytest.mark.parametrize("suffix", [".csv", ".npy", ".png"])
@pytest.mark.parametrize("shape", [(5, 4), (1, 3), (3, 1), (2, 2), (1, 1), (3, 3, 3)])
def test_an_exported_kernel_reads_back(tmp_path, suffix, shape):
    kernel, path = lopsided(shape), tmp_path / f"kernel{suffix}"
    if len(shape) == 3 and suffix == ".csv":
        with pytest.raises(dc.DeblurError, match="grey"):
            dc.save_kernel(path, kernel)
        return
    dc.save_kernel(path, kernel)
    assert np.allclose(dc.load_kernel(path), kernel, atol=1e-5 if suffix == ".png" else 1e-7)


@given(st.text('0123456789,;.\t \n"e-[]=k%', max_size=30).map(str.encode) | st.binary(max_size=30))
def test_any_bytes_are_read_or_refused(data):
    with contextlib.suppress(dc.DeblurError):
        assert dc.load_kernel(data).sum(dtype=float) == pytest.approx(1, abs=0.1)


@given(
    st.integers(1, 40),
    st.integers(2, 40),
    st.sampled_from(["%d", "%.3f", "%.8e"]),
    st.sampled_from(["utf-8", "utf-16", "utf-16-le", "utf-16-be"]),
    st.sampled_from([";", "\t", " "]),
)
def test_the_encoding_is_told_at_any_size(height, width, form, encoding, delimiter):
    values, text = np.random.default_rng(height).integers(2, 99, (height, width)), io.StringIO()
    np.savetxt(text, values, form, delimiter)
    assert np.allclose(dc.load_kernel(text.getvalue().encode(encoding)), values / values.sum())


def spot(sigma, side=41):
    row = np.exp(-((np.arange(side) - side // 2) ** 2) / (2 * np.square(sigma)[..., None]))
    return np.outer(*np.broadcast_to(row, (2, side))).astype(np.float32)


def sigmas(kernel):
    rows = kernel.sum(axis=1), kernel.sum(axis=0)
    return [np.sqrt(row @ (np.arange(len(row)) - len(row) // 2) ** 2) for row in rows]


def imagej(array, size=None, unit="um", axes="YX"):
    stated = {"resolution": np.divide(1, size).tolist()} if size else {}
    metadata = {"axes": axes} | ({"unit": unit} if size else {})
    return by_tifffile(array, imagej=True, photometric="minisblack", metadata=metadata, **stated)


FIELD = np.ones((8, 8), np.uint16)
TENTHS = {
    "ImageJ": imagej(FIELD, (0.1, 0.1)),
    "OME": by_tifffile(FIELD, ome=True, metadata={"PhysicalSizeX": 0.1}),
    "plain": by_tifffile(FIELD, resolution=(1e5, 1e5), resolutionunit="centimeter"),
}


@pytest.mark.parametrize("image", TENTHS.values(), ids=TENTHS)
@pytest.mark.parametrize(
    ("size", "unit", "expected"),
    [((0.05, 0.05), "um", [2, 2]), ((160, 160), "nm", [6.4, 6.4]), ((0.1, 0.05), "micron", [2, 4])],
)
def test_a_kernel_is_resampled_to_the_images_pixels(image, size, unit, expected):
    kernel, notes = read_stated_kernel(imagej(spot(4), size, unit)).fitted(read_stack(image))
    assert sigmas(kernel) == pytest.approx(expected, rel=0.01)
    assert "resampled" in notes[0]


def test_a_kernel_is_left_alone_unless_both_state_another_size():
    printed = by_tifffile(spot(4), resolution=(72, 72))
    for file, image, words in [
        (printed, by_tifffile(FIELD, resolution=(300, 300)), ""),
        (imagej(spot(4), (100.3, 100.3), "nm"), TENTHS["OME"], ""),
        (imagej(spot(4), (0.05, 0.05)), by_tifffile(FIELD), "taken to be the same"),
    ]:
        kernel, notes = read_stated_kernel(file).fitted(read_stack(image))
        assert np.allclose(kernel, spot(4) / spot(4).sum())
        assert len(notes) == bool(words) and words in "".join(notes)
    with pytest.raises(dc.DeblurError, match="Check the unit"):
        read_stated_kernel(imagej(spot(4), (0.1, 0.1), "mm")).fitted(read_stack(TENTHS["OME"]))


@pytest.mark.parametrize("each_to_its_peak", [False, True])
def test_of_a_stack_the_plane_in_focus_is_the_kernel(each_to_its_peak):
    planes = np.array([spot(s) / (1 if each_to_its_peak else s**2) for s in (3.5, 2, 3, 4, 4.5)])
    kernel, notes = read_kernel(imagej(planes, axes="ZYX"))
    assert sigmas(kernel) == pytest.approx([2, 2], rel=0.01)
    assert "Number 2" in notes[0]


def test_each_channel_gets_its_own_kernel():
    planes = np.array([[spot(4), spot(2)], [spot(1.5), spot(5)]])
    stated = read_stated_kernel(imagej(planes, axes="ZCYX"))
    stack = read_stack(imagej(np.ones((3, 2, 8, 8), "u2"), axes="TCYX"))
    found = [sigmas(stated.fitted(stack, plane)[0])[0] for plane in range(6)]
    assert found == pytest.approx([1.5, 2] * 3, rel=0.01)
    with pytest.raises(dc.DeblurError, match="2 channels"):
        stated.fitted(read_stack(TENTHS["OME"]))
