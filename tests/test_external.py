"""The downloader, against a server on loopback. No test can reach the pinned addresses."""

import hashlib
import re
import socket
import threading
from collections import Counter
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import pytest

from microboil import external

PINNED = dict(external.FILES)
CONTENT = {"first/a.csv": b"synthetic,1\n", "second/b.mat": bytes(range(256))}


@pytest.fixture(autouse=True)
def site(monkeypatch, tmp_path):
    """A server with two synthetic files, which replace the pinned ones, and an empty cache."""
    site = SimpleNamespace(
        files=dict(CONTENT), requests=[], outages=Counter(), cache=tmp_path / "cache"
    )

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            name = self.path.lstrip("/")
            site.requests.append(name)
            site.outages[name] -= 1
            found = 200 if name in site.files else 404
            self.send_response(503 if site.outages[name] >= 0 else found)
            self.end_headers()
            self.wfile.write(site.files.get(name, b""))

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        files = {
            name: (
                f"http://127.0.0.1:{server.server_port}/{name}",
                hashlib.sha256(content).hexdigest(),
            )
            for name, content in CONTENT.items()
        }
        monkeypatch.setattr(external, "FILES", files)
        monkeypatch.setattr(external, "_cache", lambda: site.cache)
        monkeypatch.setattr("pooch.core.time.sleep", lambda seconds: None)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.delenv("MICROBOIL_DATA", raising=False)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield site
        server.shutdown()


@pytest.fixture
def own_folder(monkeypatch, tmp_path):
    folder = tmp_path / "my data"
    for name, content in CONTENT.items():
        (folder / name).parent.mkdir(parents=True)
        (folder / name).write_bytes(content)
    monkeypatch.setenv("MICROBOIL_DATA", str(folder))
    return folder


def test_every_address_is_pinned_to_a_commit_and_has_a_checksum():
    assert len(PINNED) == 24
    for name, (address, checksum) in PINNED.items():
        assert re.fullmatch(r"https://[^/]+/[^/]+/[^/]+/[0-9a-f]{40}/.+", address)
        assert address.endswith("." + name.split(".")[-1])
        assert re.fullmatch("[0-9a-f]{64}", checksum)


def test_locate_never_downloads(site, monkeypatch):
    assert external.locate() is None
    monkeypatch.setenv("MICROBOIL_DATA", "")
    assert external.locate() is None
    assert site.requests == []
    assert not site.cache.exists()


def test_each_file_is_downloaded_once(site):
    assert external.download() == external.download() == external.locate() == site.cache
    assert site.requests == list(CONTENT)
    assert {name: (site.cache / name).read_bytes() for name in CONTENT} == CONTENT


def test_a_file_with_another_checksum_is_not_kept(site):
    site.files["second/b.mat"] = b"something else"
    with pytest.raises(ValueError, match=r"SHA256 .*b\.mat"):
        external.download()
    assert list((site.cache / "second").iterdir()) == []
    assert external.locate() is None


def test_an_altered_cache_is_refused_and_then_repaired(site):
    external.download()
    (site.cache / "first/a.csv").write_text("edited")
    with pytest.raises(ValueError, match=r"first/a\.csv has another SHA-256"):
        external.locate()
    external.download()
    assert external.locate() == site.cache
    assert site.requests == [*CONTENT, "first/a.csv"]


def test_the_command_reports_success_and_failure(site, capsys):
    del site.files["second/b.mat"]
    with pytest.raises(SystemExit, match=r"could not download second/b\.mat.*404"):
        external._main([])
    site.files.update(CONTENT)
    external._main([])
    assert capsys.readouterr().out == f"2 files verified in {site.cache}\n"


def test_a_named_folder_is_used_without_downloading(site, own_folder):
    assert external.locate() == external.download() == own_folder
    assert site.requests == []


@pytest.mark.parametrize("function", [external.locate, external.download])
def test_a_faulty_named_folder_is_refused_and_left_alone(site, own_folder, function):
    (own_folder / "first/a.csv").write_text("edited")
    (own_folder / "second/b.mat").unlink()
    with pytest.raises(ValueError, match=r"MICROBOIL_DATA.*a\.csv has another.*b\.mat is missing"):
        function()
    assert (own_folder / "first/a.csv").read_text() == "edited"
    assert site.requests == []


def test_a_named_folder_must_exist(monkeypatch, tmp_path):
    monkeypatch.setenv("MICROBOIL_DATA", str(tmp_path / "nowhere"))
    with pytest.raises(ValueError, match="it is not a folder"):
        external.locate()


def test_a_file_is_tried_three_times(site):
    site.outages["first/a.csv"] = 2
    del site.files["second/b.mat"]
    with pytest.raises(OSError, match="1 of 2 files failed"):
        external.download()
    assert site.requests == ["first/a.csv"] * 3 + ["second/b.mat"] * 3
    assert external.locate("first") == site.cache / "first"
    assert external.locate("second") is None


def test_a_host_that_is_down_costs_only_its_own_files(site, monkeypatch):
    with socket.socket() as deaf:  # ours, and bound without listening
        deaf.bind(("127.0.0.1", 0))
        host = f"127.0.0.1:{deaf.getsockname()[1]}"
        lost = {f"lost/{i}.csv": (f"http://{host}/{i}.csv", "0" * 64) for i in range(3)}
        monkeypatch.setattr(external, "FILES", lost | external.FILES)
        with pytest.raises(SystemExit, match=rf"(?s)lost/0.*lost/1.*since {host} does not.*3 of 5"):
            external._main([])
    assert external.locate("lost") is None
    assert external.locate("second") == site.cache / "second"


@pytest.mark.parametrize("named", [False, True])
def test_a_folder_without_the_later_sets_still_serves(site, monkeypatch, capsys, named):
    external.download()
    monkeypatch.setitem(external.FILES, "nrc-chf/c.csv", external.FILES["first/a.csv"])
    if named:
        monkeypatch.setenv("MICROBOIL_DATA", str(site.cache))
        external._main([])
        assert "lacks nrc-chf" in capsys.readouterr().out
    assert external.locate() == site.cache
    assert external.locate("nrc-chf") is external.load("nrc-chf") is None


def test_an_altered_set_is_refused_before_it_is_read_and_spoils_no_other(own_folder, monkeypatch):
    monkeypatch.setitem(external.FILES, "keniar/Fig7a.npy", external.FILES["first/a.csv"])
    (own_folder / "keniar").mkdir()
    (own_folder / "keniar/Fig7a.npy").write_bytes(b"altered")
    with pytest.raises(ValueError, match="Fig7a.npy has another SHA-256"):
        external.load("keniar")
    assert external.locate() == own_folder


def test_an_unknown_set_is_named():
    with pytest.raises(ValueError, match="unknown set 'third'; choose from first, second"):
        external.locate("third")
    with pytest.raises(ValueError, match="name must be one of keniar, .* not 'first'"):
        external.load("first")
