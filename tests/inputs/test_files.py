import gzip

import pytest

from rhparse import RhparseError
from rhparse.support.files import atomic_write, list_files, read_text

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
        (b"%PDF-1.7 x", None, "is a PDF. Extract its text first: pdftotext"),
        (gzip.compress(b"%PDF-1.7 x", mtime=0), None, "is a PDF"),
        (b"PK\x03\x04\x14\0word/document.xml", None, "is a Word file. Convert it first: pandoc"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0", None, "soffice --headless"),
        (b"{\\rtf1\\ansi Hello}", None, "RTF document. Convert it first: pandoc"),
        (gzip.compress(b"Some words. " * 500, mtime=0)[:-20], None, "damaged or cut short"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", None, "not a text file"),
        (b"caf\xe9", "utf-8", "cannot decode"),
        (b"a", "klingon", "unknown encoding"),
    ],
)
def test_what_is_not_text_is_refused(tmp_path, data, encoding, message):
    (tmp_path / "a").write_bytes(data)
    with pytest.raises(RhparseError, match=message):
        read_text(tmp_path / "a", encoding)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *((TEXT, "mac_roman"), ("She said “no”.", "mac_roman"), ("The café closed.", "mac_roman")),
        *(("We met Müller in Zürich.", "mac_roman"), ("It isn’t here — or there…", "mac_roman")),
        *(
            ("It costs €5.", "cp1252"),
            ("José’s naïve plan – £5 – failed.", "cp1252"),
            ("CAFÉ à la carte", "cp1252"),
        ),
        ("We met Müller at the café.", "cp850"),
        ("The sign said Добро пожаловать в наш город, and we went in.", "cp1251"),
        ("The sign said 東京へようこそ、いらっしゃいませ and we went in.", "shift_jis"),
    ],
)
def test_a_code_page_is_told_by_what_it_spells(tmp_path, text, encoding, caplog):
    (tmp_path / "a").write_bytes(text.encode(encoding))
    assert read_text(tmp_path / "a") == text
    assert "--encoding" in caplog.text


def test_a_page_that_declares_its_code_page_is_believed(tmp_path, caplog):
    page = '<meta charset="iso-8859-2"><p>Wałęsa spoke.'
    (tmp_path / "a").write_bytes(page.encode("iso-8859-2"))
    assert (read_text(tmp_path / "a"), caplog.text) == (page, "")


@pytest.mark.parametrize("padding", [0, 10_000])
def test_a_stray_byte_is_placed_and_the_rest_is_kept(tmp_path, caplog, padding):
    before = "The café opened.\n" + "More words.\n" * padding
    (tmp_path / "a").write_bytes(before.encode() + b"It\x92s \x81 here.\n" + "Zoë left.".encode())
    assert read_text(tmp_path / "a") == before + "It’s \ufffd here.\nZoë left."
    assert f"a:{padding + 2}: byte 0x92 at offset {len(before.encode()) + 2} " in caplog.text


def test_utf_8_far_after_a_stray_byte_is_still_read(tmp_path):
    rest = "More words.\n" * 20_000 + "Zoë’s €" * 20_000
    (tmp_path / "a").write_bytes(b"It\x92s here.\n" + rest.encode())
    assert read_text(tmp_path / "a") == "It’s here.\n" + rest


def test_gzip_is_unpacked_member_by_member(tmp_path):
    (tmp_path / "a.gz").write_bytes(
        gzip.compress(TEXT.encode("utf-16")) + gzip.compress("é".encode("utf-16-le"))
    )
    assert read_text(tmp_path / "a.gz") == TEXT + "é"


def test_a_folder_stands_for_its_files_in_order(tmp_path):
    for name in ("b.txt", "a/z.txt", "c.md", ".hidden", ".git/x"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text("x")
    (tmp_path / "a" / "loop").symlink_to(tmp_path)
    assert list_files([tmp_path]) == [str(tmp_path / name) for name in ("a/z.txt", "b.txt", "c.md")]
    (tmp_path / "empty").mkdir()
    with pytest.raises(RhparseError, match="holds no file"):
        list_files([tmp_path / "empty"])


def test_an_interrupted_write_leaves_the_old_file(tmp_path):
    (tmp_path / "a").write_text("old")
    with pytest.raises(KeyboardInterrupt), atomic_write(tmp_path / "a") as stream:
        stream.write(b"new")
        raise KeyboardInterrupt
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("a", "old")]
