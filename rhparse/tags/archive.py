"""Reads the arrays of a NumPy archive without NumPy, which takes longer to import than a model to load."""

import re
import sys
from array import array
from zipfile import ZipFile

# Version 1 of the .npy format: this, two bytes for the length of a header, the header, the values.
MAGIC = b"\x93NUMPY\x01\x00"
HEADER_START = len(MAGIC) + 2
TYPE_CODES = {"|u1": "B", "|i1": "b", "<i2": "h", "<i4": "i", "<i8": "q"}
_TYPE = re.compile(rb"'descr': '([<|][iu]\d)', 'fortran_order': False")


def has_array(archive: ZipFile, name: str) -> bool:
    return f"{name}.npy" in archive.namelist()


def read_array(archive: ZipFile, name: str, codes: str) -> "array[int]":
    """An array of integers, flattened. `codes` are the type codes that it may have."""
    data = archive.read(f"{name}.npy")
    start = HEADER_START + int.from_bytes(data[len(MAGIC) : HEADER_START], "little")
    found = _TYPE.search(data[:start]) if data.startswith(MAGIC) else None
    code = TYPE_CODES.get(found[1].decode()) if found else None
    if code is None or code not in codes:
        raise ValueError(f"its array '{name}' is of the wrong type")
    values = array(code)
    values.frombytes(memoryview(data)[start:])
    if sys.byteorder == "big":
        values.byteswap()
    return values
