import io
import zipfile

from deblur_app.photo.batch import Batch, zipped
from deblur_app.photo.unaided import Outcome


def test_every_copy_in_the_zip_has_a_plain_name_of_its_own():
    names = "../../a.png", "A.jpg", "a.png", "bad\nname.png"
    outcomes = [Outcome("Fine.", (), bytes([n + 1]), "PNG") for n in range(3)] + [Outcome("Bad.")]
    archive = zipfile.ZipFile(io.BytesIO(zipped(Batch([(name, b"") for name in names], outcomes))))
    *copies, verdicts = archive.namelist()
    assert [archive.read(name) for name in copies] == [b"\1", b"\2", b"\3"]
    assert len({name.lower() for name in copies}) == 3
    assert not any("/" in name for name in copies)
    assert archive.read(verdicts).decode().splitlines()[-1] == "bad name.png: Bad."
