"""The stages that made a parse, in a form that can go from one process to another."""

from threading import Lock

from rhparse.pipeline.options import Options
from rhparse.pipeline.stages import Stages, load_stages
from rhparse.project.folders import Project
from rhparse.support.errors import RhparseError

MAX_REOPENED = 4


class Origin:
    """Pickled, it keeps only the project and the options. They are loaded again if they are needed."""

    __slots__ = ("_source",)

    def __init__(self, source: Stages | tuple[Project, Options, int]) -> None:
        self._source = source

    @property
    def stages(self) -> Stages:
        return self._source if isinstance(self._source, Stages) else _reopen(*self._source)

    def __reduce__(self) -> tuple[object, ...]:
        source = self._source
        if isinstance(source, Stages):
            # The grammar's id tells apart two loadings of a project that was edited between them.
            source = source.project, source.options, id(source.grammar)
        return Origin, (source,)


_reopened: list[tuple[tuple[Project, Options, int], Stages]] = []
_lock = Lock()


def _reopen(project: Project, options: Options, loading: int) -> Stages:
    key = project, options, loading
    with _lock:
        for known, stages in _reopened:
            if known == key:
                return stages
        for folder in project.folders:
            if not folder.is_dir():
                raise RhparseError(f"this sentence was parsed with the rules in {folder}, which is gone")
        stages = load_stages(project, options, project.compile(), None)
        _reopened[:] = [(key, stages), *_reopened[: MAX_REOPENED - 1]]
        return stages
