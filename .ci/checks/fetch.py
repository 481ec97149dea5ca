"""Runs `rans2d validate --fetch` against a server on this machine. Usage: fetch.py RANS2D DATA"""

import json
import os
import subprocess
import sys
import tempfile
import threading
import tomllib
from hashlib import sha256
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from typing import Any

SOURCES = tomllib.loads(Path("src/study/validate/sources.toml").read_text())["source"]
# Between them they read a Stanford tape, plain tables, and whole folders.
PARTS = ["kim_kline_johnston", "apriori", "homogeneous"]
served: dict[str, bytes] = {}


class Mirror(BaseHTTPRequestHandler):
    def do_GET(self) -> None:
        if self.path in served:
            self.send_response(200)
            self.send_header("Content-Length", str(len(served[self.path])))
            self.end_headers()
            self.wfile.write(served[self.path])

    def log_message(self, *_: Any) -> None:
        pass


def validate(program: str, work: Path, *options: str) -> Any:
    command = [program, "validate", *options, "--json", "--out", str(work / "out")]
    run = subprocess.run(command, env=os.environ | {"XDG_CACHE_HOME": str(work)}, capture_output=True, check=False)
    assert run.returncode == 0, run.stderr
    return json.loads(run.stdout)


def main(program: str, data: Path, work: Path) -> None:
    server = HTTPServer(("127.0.0.1", 0), Mirror)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    fetch = [*PARTS, "--fetch", "--mirror", f"http://127.0.0.1:{server.server_port}"]

    # So far the server hangs up on every request.
    offline = validate(program, work, *fetch)
    assert offline["passed"] and offline["missing_data"] and not offline["credits"]

    for source in SOURCES:
        for file in source["files"]:
            content = (data / source["folder"] / Path(file["path"]).name).read_bytes()
            assert sha256(content[content.index(file.get("from", "").encode()) :]).hexdigest() == file["sha256"], file
            served[f"/{source['repository']}/{source['commit']}/{file['path']}"] = content
    fetched = validate(program, work, *fetch)
    assert not fetched["missing_data"] and any("Kim, Kline" in credit for credit in fetched["credits"])
    assert fetched["parts"] == validate(program, work, *PARTS, "--data", str(data))["parts"]

    served.clear()
    assert validate(program, work, *fetch) == fetched
    print("Downloaded measurements give the results of those in a folder, and serve offline too.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(sys.argv[1], Path(sys.argv[2]), Path(folder))
