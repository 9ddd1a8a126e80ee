"""A real `relstats serve` on a free loopback port, and a plain client for it."""

import html
import http.client
import io
import json
import os
import re
import subprocess
import sys
from dataclasses import dataclass

from werkzeug.datastructures import FileStorage, MultiDict
from werkzeug.test import encode_multipart

# Five failures in 2,000 hours in all, so the exponential law's mean is 400.
LOG = b"Hours,Status\n100,failed\n200,failed\n300,failed\n400,failed\n450,failed\n550,running\n"


@dataclass
class Reply:
    status: int
    headers: http.client.HTTPMessage
    content: bytes

    @property
    def last(self):
        return json.loads(self.content.splitlines()[-1])

    @property
    def problems(self):
        return [
            (each["beside"], each["line"], text_of(each["html"])) for each in self.last["problems"]
        ]

    @property
    def html(self):
        assert "html" in self.last, self.problems
        return self.last["html"]

    @property
    def command(self):
        return html.unescape(re.search("<code>(.*)</code>", self.html)[1])

    def address(self, ending):
        return re.search(rf'value="(/reports/[^"]*\.{ending})"', self.html)[1]


def text_of(markup):
    return " ".join(html.unescape(re.sub("<[^>]*>", "", markup)).split())


class Served:
    """The server works in `folder`, and makes its temporary files in `scratch`."""

    def __init__(self, root, *options):
        self.folder, self.scratch = root / "folder", root / "scratch"
        self.folder.mkdir()
        self.scratch.mkdir()
        self.process = subprocess.Popen(
            [sys.executable, "-m", "relstats", "serve", "--no-browser", "--port", "0", *options],
            cwd=self.folder,
            env=os.environ | dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(self.scratch)),
            stdout=subprocess.PIPE,
        )
        found = re.search(rb"http://127\.0\.0\.1:(\d+)/", self.process.stdout.readline())
        self.address, self.port = found[0].decode(), int(found[1])

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self.process.communicate(timeout=60)

    def begin(self, method, path, body=None, headers=None):
        """A header given as None is left out."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=180)
        given = {"Origin": self.address.rstrip("/"), "Connection": "close"} | (headers or {})
        sent = {name: value for name, value in given.items() if value is not None}
        connection.request(method, path, body, sent)
        return connection.getresponse()

    def request(self, method, path, body=None, headers=None):
        with self.begin(method, path, body, headers) as response:
            return Reply(response.status, response.headers, response.read())

    def get(self, path, headers=None):
        return self.request("GET", path, headers={"Origin": None} | (headers or {}))

    def post(self, path, files=(), fields=(), headers=None):
        body, kind = form_body(files, fields)
        return self.request("POST", path, body, kind | (headers or {}))

    def result(self, reply):
        return json.loads(self.get(reply.address("json")).content)


def form_body(files=(), fields=()):
    """The first of the files is the main one."""
    files = list(files.items() if isinstance(files, dict) else files)
    values = MultiDict(fields)
    for name, content in files:
        values.add("file", FileStorage(io.BytesIO(content), name, content_type="text/plain"))
    if files:
        values.add("main", files[0][0])
    boundary, body = encode_multipart(values)
    return body, {"Content-Type": f"multipart/form-data; boundary={boundary}"}
