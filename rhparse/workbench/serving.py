"""Starts the workbench on loopback."""

import secrets
import socket
from collections.abc import Callable
from pathlib import Path
from typing import Any

import uvicorn

from rhparse.pipeline.options import Options
from rhparse.project.folders import Project
from rhparse.support.errors import RhparseError
from rhparse.workbench.app import make_app
from rhparse.workbench.bench import Bench
from rhparse.workbench.store import Store

LOOPBACK = "127.0.0.1"


def serve(project: Path | None, port: int, announce: Callable[[str], None], **options: Any) -> None:
    """Runs until it is interrupted. The address that is announced holds the token that writing needs."""
    bench = Bench(Store(Project.open(project)), Options(**options))
    bench.warm_up()
    try:
        listener = socket.create_server((LOOPBACK, port))
    except OSError as error:
        raise RhparseError(
            f"cannot listen on port {port}: {error.strerror}. Name another with --port."
        ) from None
    with listener:
        port, token = listener.getsockname()[1], secrets.token_urlsafe(24)
        config = uvicorn.Config(make_app(bench, port, token), log_level="warning", ws="none", lifespan="off")
        announce(f"http://{LOOPBACK}:{port}/?token={token}")
        uvicorn.Server(config).run([listener])
