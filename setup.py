"""Compiles each module that has a .pxd file, and carries the English data into the wheel."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_namespace_packages, find_packages, setup

DATA_FOLDERS = ("grammars", "preferences", "lexicon", "corpora")


def extensions() -> list[Extension]:
    if os.environ.get("RHPARSE_NO_COMPILE"):
        return []
    modules = [
        Extension(".".join(types.with_suffix("").parts), [types.with_suffix(".py").as_posix()])
        for types in sorted(Path("rhparse").rglob("*.pxd"))
    ]
    compiled = cythonize(
        modules,
        build_dir="build",
        compiler_directives={
            "language_level": 3,
            "annotation_typing": False,
            "infer_types": True,
            # The inner loops index only what the compiler of rules laid out. Modules that index by input
            # switch both checks back on in their first line.
            "boundscheck": False,
            "wraparound": False,
            "initializedcheck": False,
            "auto_pickle": False,
        },
    )
    for module in compiled:
        # Without a C compiler the same modules run as plain Python.
        module.optional = True
        module.extra_compile_args = [] if os.name == "nt" else ["-g0", "-O3"]
    return compiled


data_packages = [
    f"rhparse.english.{package}"
    for package in find_namespace_packages(include=[f"{folder}*" for folder in DATA_FOLDERS])
]
setup(
    packages=find_packages(include=["rhparse*"]) + data_packages,
    package_dir={f"rhparse.english.{folder}": folder for folder in DATA_FOLDERS},
    package_data={
        "": ["*.lark", "*.rh", "*.txt", "*.tsv", "*.npz", "*.gz", "*.pxd"],
        "rhparse": ["py.typed", "templates/*/*/*.rh", "pictures/trees.*", "workbench/page/*"],
    },
    ext_modules=extensions(),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
