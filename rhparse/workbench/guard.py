"""Refuses requests that do not come from the workbench's own page, or are too large."""

import secrets

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

MAX_BODY_BYTES = 4_000_000
TOKEN_HEADER = "x-rhparse-token"
# Every route that changes a file is under this path.
WRITES = "/api/write/"
RESPONSE_HEADERS = {
    "content-security-policy": "default-src 'self'; img-src data:; base-uri 'none'; frame-ancestors 'none'",
    "x-content-type-options": "nosniff",
    "referrer-policy": "no-referrer",
    "cache-control": "no-store",
}


class Guard:
    def __init__(self, app: ASGIApp, port: int, token: str) -> None:
        self._app = app
        # A browser leaves out the default port.
        self._hosts = {f"{name}:{port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")}
        self._token = token.encode()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(RESPONSE_HEADERS)
            await send(message)

        refusal = self._refusal(scope)
        app = JSONResponse({"error": refusal[1]}, refusal[0]) if refusal else self._app
        await app(scope, receive, send_with_headers)

    def _refusal(self, scope: Scope) -> tuple[int, str] | None:
        headers = Headers(scope=scope)
        host = headers.get("host")
        if host not in self._hosts:
            return 403, "the workbench answers only at its own address"
        if headers.get("origin", f"http://{host}") != f"http://{host}":
            return 403, "the workbench answers only its own page"
        if "transfer-encoding" in headers:
            return 411, "a request must give its length"
        # The server has checked that the length is a number, and reads no more than that.
        if int(headers.get("content-length", 0)) > MAX_BODY_BYTES:
            return 413, f"a request may have at most {MAX_BODY_BYTES:,} bytes"
        token = headers.get(TOKEN_HEADER, "").encode()
        if scope["path"].startswith(WRITES) and not secrets.compare_digest(token, self._token):
            return 403, "writing needs the token. Open the address that `rhparse serve` printed."
        return None
