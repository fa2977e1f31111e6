import pytest

from rhparse import RhparseError
from rhparse.support.files import atomic_write, read_text

TEXT = "The café’s “door” broke.\r\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_are_detected(tmp_path, encoding, caplog):
    (tmp_path / "a").write_bytes(TEXT.encode(encoding))
    assert read_text(tmp_path / "a") == TEXT
    assert ("--encoding" in caplog.text) == (encoding == "cp1252")


@pytest.mark.parametrize(
    ("data", "encoding", "message"),
    [
        (b"%PDF-1.7 x", None, "is a PDF"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", None, "not a text file"),
        (b"caf\xe9", "utf-8", "cannot decode"),
        (b"a", "klingon", "unknown encoding"),
    ],
)
def test_what_is_not_text_is_refused(tmp_path, data, encoding, message):
    (tmp_path / "a").write_bytes(data)
    with pytest.raises(RhparseError, match=message):
        read_text(tmp_path / "a", encoding)


def test_an_interrupted_write_leaves_the_old_file(tmp_path):
    (tmp_path / "a").write_text("old")
    with pytest.raises(KeyboardInterrupt), atomic_write(tmp_path / "a") as stream:
        stream.write(b"new")
        raise KeyboardInterrupt
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("a", "old")]
