"""What the web server adds to Streamlit's: a check of the host's name, and a browser's cookie."""

import json
import os
from secrets import token_hex
from typing import Any

import streamlit as st
from starlette.middleware import Middleware
from starlette.middleware.base import BaseHTTPMiddleware
from starlette.middleware.trustedhost import TrustedHostMiddleware
from starlette.requests import Request

from zicore import _patches
from zicore._files import OPENING_VARIABLE

COOKIE = "zicore_visit"

_LOCAL = ["localhost", "127.0.0.1", "[::1]"]


def opening() -> dict[str, str]:
    """What `zicore app` was started with, as the words of an address."""
    return dict(json.loads(os.environ.get(OPENING_VARIABLE, "{}"), parse_int=str, parse_float=str))


def middleware() -> list[Middleware]:
    """On a local address only local host names pass, unless `server.allowedHosts` names others.

    Any web page could otherwise reach the server, by letting its own name point to this machine.
    A fixed list in config.toml would also shut out the visitors of a server on another address.
    """
    _patches.apply()
    address = str(st.get_option("server.address"))
    local = address.startswith("127.") or address in ("localhost", "::1")
    hosts = [*_LOCAL, address] if local and not st.get_option("server.allowedHosts") else ["*"]
    return [Middleware(TrustedHostMiddleware, hosts), Middleware(BaseHTTPMiddleware, _give_cookie)]


async def _give_cookie(request: Request, call_next: Any) -> Any:
    """A browser's first page brings the random token under which its visit is kept."""
    response = await call_next(request)
    if "text/html" in request.headers.get("accept", "") and not request.cookies.get(COOKIE):
        # Under SameSite=Strict, a link from another site would come without it and replace it.
        secure = request.url.scheme == "https"
        response.set_cookie(COOKIE, token_hex(), httponly=True, samesite="lax", secure=secure)
        response.headers["cache-control"] = "no-store"  # no proxy may hand it to another browser
    return response
