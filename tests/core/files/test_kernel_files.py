import contextlib
import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import deblur_core as dc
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
        "# comment\n,,,\n,0.5,2,0\n,1.25,4,3",
        ",0,1,2\n0,0.5,2,0\n1,1.25,4,3",
        "k = [0.5 2 0; 1.25 4 3];",
        "[[0.5, 2, 0],\n [1.25, 4, 3]]",
        "k =\n\n   1.0e-03 *\n\n   0.5   2   0\n   1.25   4   3",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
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
