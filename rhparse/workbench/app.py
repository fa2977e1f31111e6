"""The workbench's routes. Each takes the arguments of one method, as a JSON object."""

import json
import threading
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from http import HTTPStatus
from inspect import signature
from pathlib import Path
from types import UnionType
from typing import Any, get_args, get_origin

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import FileResponse, Response
from starlette.routing import BaseRoute, Mount, Route
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp

from rhparse.pictures.sentence import SCRIPT, STYLE
from rhparse.support.errors import GrammarError, RhparseError
from rhparse.support.escaping import as_json
from rhparse.training.arcs import Record
from rhparse.workbench.annotation import Annotation
from rhparse.workbench.bench import Bench
from rhparse.workbench.guard import WRITES, Guard
from rhparse.workbench.learning import Learning
from rhparse.workbench.session import Gone
from rhparse.workbench.store import Conflict

PAGE = Path(__file__).with_name("page")
STATUSES = {Conflict: HTTPStatus.CONFLICT, Gone: HTTPStatus.GONE}


def make_app(bench: Bench, port: int, token: str) -> ASGIApp:
    # The session keeps its parsers and documents for one thread. Looking at files must not wait for it.
    parser = threading.Lock()
    annotation = Annotation(bench.session)
    learning = Learning(bench.session, annotation.treebank)
    reads: list[Callable[..., Record]] = [
        bench.outline,
        bench.parse,
        bench.why,
        bench.suggest,
        bench.preview,
        bench.review,
        bench.network,
        bench.split,
        annotation.open,
        annotation.open_accepted,
        annotation.assess,
        annotation.search,
        annotation.annotate,
        annotation.export,
        learning.learn,
        learning.effects,
    ]
    writes: list[Callable[..., Record]] = [
        bench.save,
        bench.add_rules,
        bench.accept,
        annotation.confirm,
        learning.keep_rules,
    ]
    routes: list[BaseRoute] = [
        *(_route("/api/", method, bench, nullcontext()) for method in (bench.store.files, bench.store.read)),
        *(_route("/api/", method, bench, parser) for method in reads),
        *(_route(WRITES, method, bench, parser) for method in writes),
        *(Route(f"/{file.name}", lambda _, file=file: FileResponse(file)) for file in (STYLE, SCRIPT)),
        Mount("/", StaticFiles(directory=PAGE, html=True)),
    ]
    return Guard(Starlette(routes=routes), port, token)


def _route(
    prefix: str, method: Callable[..., Record], bench: Bench, lock: AbstractContextManager[Any]
) -> Route:
    def call(body: bytes) -> tuple[Record, int]:
        try:
            arguments = _arguments(method, body)
            with lock:
                return method(**arguments), 200
        except GrammarError as error:
            return {"error": "the rules have errors", "problems": bench.located(error.problems)}, 422
        except RhparseError as error:
            return {"error": str(error)}, STATUSES.get(type(error), HTTPStatus.BAD_REQUEST)

    async def endpoint(request: Request) -> Response:
        result, status = await run_in_threadpool(call, await request.body())
        return Response(as_json(result), status, media_type="application/json")

    return Route(prefix + method.__name__, endpoint, methods=["POST"])


def _arguments(method: Callable[..., Record], body: bytes) -> dict[str, Any]:
    try:
        given = signature(method).bind(**json.loads(body or b"{}"))
    except (ValueError, TypeError, RecursionError) as error:
        raise RhparseError(f"a malformed request: {error}") from None
    for name, value in given.arguments.items():
        if not _is_a(value, given.signature.parameters[name].annotation):
            raise RhparseError(f"a malformed request: '{name}' has the wrong type")
    return given.arguments


def _is_a(value: Any, kind: Any) -> bool:
    if get_origin(kind) is None:
        return type(value) is kind
    if get_origin(kind) is UnionType:
        return any(_is_a(value, member) for member in get_args(kind))
    items = value.values() if isinstance(value, dict) else value
    return type(value) is get_origin(kind) and all(_is_a(item, get_args(kind)[-1]) for item in items)
