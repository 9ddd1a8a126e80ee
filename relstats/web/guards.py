"""Only this server's own page may use it, though any site open in the browser can address it."""

from flask import Response, abort, request

LOOPBACK = "127.0.0.1"

_PAGE_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    "connect-src 'self'; frame-src 'self'; form-action 'none'; base-uri 'none'; "
    "frame-ancestors 'none'"
)
REPORT_POLICY = (
    "default-src 'none'; img-src data:; style-src 'unsafe-inline'; frame-ancestors 'self'; "
    "sandbox allow-same-origin"
)


def check_request(port: int) -> None:
    # Another name that resolves to this machine belongs to somebody else's site.
    names = (LOOPBACK, "localhost")
    host = request.headers.get("Host", "").lower()
    if host not in [f"{name}:{port}" for name in names] and not (port == 80 and host in names):
        abort(403, f"Open this page as http://{LOOPBACK}:{port}/")
    origin = request.headers.get("Origin")
    is_reading = request.method in ("GET", "HEAD")
    is_own = origin == f"http://{host}" or (origin is None and is_reading)
    # A browser sends no Origin with a picture or a frame, but it does say whose they are.
    is_embedded = request.headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin")
    if not is_own or (is_embedded and request.path != "/"):
        abort(403, "This server answers its own page only.")


def add_headers(response: Response) -> Response:
    response.headers.setdefault("Content-Security-Policy", _PAGE_POLICY)
    response.headers["Cache-Control"] = "no-store"
    response.headers["Cross-Origin-Resource-Policy"] = "same-origin"
    response.headers["Referrer-Policy"] = "same-origin"
    response.headers["X-Content-Type-Options"] = "nosniff"
    return response
