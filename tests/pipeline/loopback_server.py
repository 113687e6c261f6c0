"""A file server on loopback that misbehaves on request."""

import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class LoopbackServer(ThreadingHTTPServer):
    """Serves `files`, but first answers one request with each of `faults`."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.files, self.faults, self.requests, self.logins = {}, [], [], []
        self.url = f"http://127.0.0.1:{self.server_port}/data/"
        self.closing = threading.Event()

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()
        return self

    def __exit__(self, *error):
        self.closing.set()
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        self.server.logins.append(self.headers["Authorization"])
        name = self.path.rpartition("/")[2]
        body = self.server.files.get(name)
        match self.server.faults.pop(0) if self.server.faults else None:
            case int(status):
                self._answer(status, b"no", {"Retry-After": "7"} if status == 429 else {})
            case "redirect":
                self._answer(302, b"", {"Location": f"/moved/{name}"})
            case "page":
                self._answer(200, b"<!DOCTYPE html><title>Sign in</title>")
            case "stall":
                self.server.closing.wait()
            case "stall in the body":
                self._answer(200, body[:5], {"Content-Length": len(body)})
                self.server.closing.wait()
            case "cut short":
                self._answer(200, body[:5], {"Content-Length": len(body)})
            case "cut short, of no stated length":
                self._answer(200, body[:5], {"Content-Length": None})
            case None:
                self._answer(404 if body is None else 200, body or b"")

    def _answer(self, status, body, headers=None):
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **(headers or {})}.items():
            if value is not None:
                self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *arguments):
        pass
