"""The workbench's routes. Each takes the arguments of one method of the bench, as a JSON object."""

import json
import threading
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from inspect import signature
from pathlib import Path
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
from rhparse.workbench.bench import Bench
from rhparse.workbench.guard import WRITES, Guard
from rhparse.workbench.store import Conflict

PAGE = Path(__file__).with_name("page")


def make_app(bench: Bench, port: int, token: str) -> ASGIApp:
    # A parser serves one thread. Looking at files needs no parser, and must not wait for one.
    parser = threading.Lock()
    reads: list[Callable[..., Record]] = [
        bench.outline,
        bench.parse,
        bench.why,
        bench.suggest,
        bench.preview,
        bench.review,
        bench.network,
    ]
    writes: list[Callable[..., Record]] = [bench.save, bench.add_rules, bench.accept]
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
            return {"error": str(error)}, 409 if isinstance(error, Conflict) else 400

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
    items = value.values() if isinstance(value, dict) else value
    return type(value) is get_origin(kind) and all(_is_a(item, get_args(kind)[-1]) for item in items)
