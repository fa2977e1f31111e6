"""Compiles each module that has a .pxd file, and carries the English data into the wheel.

RHPARSE_NO_COMPILE=1 compiles nothing. RHPARSE_BOUNDS_CHECKS=1 compiles a check into every use of an index.
"""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_namespace_packages, setup
from setuptools.command.build_ext import build_ext

DATA_FOLDERS = ("grammars", "preferences", "lexicon", "corpora")
DATA_SUFFIXES = ("lark", "pxd", "rh", "txt", "tsv", "npz", "gz", "css", "js", "html")
IS_CHECKED = bool(os.environ.get("RHPARSE_BOUNDS_CHECKS"))
# Apart, so that neither kind of build takes the other's files for its own.
BUILD_FOLDER = "build/checked" if IS_CHECKED else "build"
JOBS = os.cpu_count() or 1
DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,
    "infer_types": True,
    # The inner loops index only what the compiler of rules laid out. Modules that index by input
    # switch both checks back on in their first line.
    "boundscheck": IS_CHECKED,
    "wraparound": False,
    "initializedcheck": IS_CHECKED,
    "nonecheck": IS_CHECKED,
    "auto_pickle": False,
}


class BuildWithCython(build_ext):
    """Runs Cython only when modules are built, and not each time that pip asks for metadata."""

    def run(self) -> None:
        translated = cythonize(
            self.extensions, nthreads=JOBS, build_dir=BUILD_FOLDER, compiler_directives=DIRECTIVES
        )
        by_name = {module.name: module for module in translated}
        for module in self.extensions:
            module.sources, module.depends = by_name[module.name].sources, by_name[module.name].depends
        super().run()


def extensions() -> list[Extension]:
    if os.environ.get("RHPARSE_NO_COMPILE"):
        return []
    return [
        Extension(
            ".".join(types.with_suffix("").parts),
            [types.with_suffix(".py").as_posix()],
            # Without a C compiler the same modules run as plain Python, but no release or check may.
            optional=not (IS_CHECKED or os.environ.get("CIBUILDWHEEL")),
            extra_compile_args=[] if os.name == "nt" else ["-g0", "-O1" if IS_CHECKED else "-O3"],
        )
        for types in sorted(Path("rhparse").rglob("*.pxd"))
    ]


data_packages = [
    f"rhparse.english.{package}"
    for package in find_namespace_packages(include=[f"{folder}*" for folder in DATA_FOLDERS])
]
setup(
    packages=find_namespace_packages(include=["rhparse*"]) + data_packages,
    package_dir={f"rhparse.english.{folder}": folder for folder in DATA_FOLDERS},
    package_data={"": ["py.typed", *(f"*.{suffix}" for suffix in DATA_SUFFIXES)]},
    ext_modules=extensions(),
    cmdclass={"build_ext": BuildWithCython},
    options={"build": {"build_base": BUILD_FOLDER}, "build_ext": {"parallel": JOBS}},
)
