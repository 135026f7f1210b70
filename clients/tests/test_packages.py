"""Installs each client as a user would, outside the checkout, and runs its README's example.

The packages are made from a clone, so they hold what is committed.
"""

import json
import re
import subprocess
import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path

import pytest
from servers import Server

ROOT = Path(__file__).resolve().parents[2]
VERSION = re.findall("<Version>(.+)</Version>", (ROOT / "Directory.Build.props").read_text())[0]
NPM_FLAGS = ["--prefer-offline", "--no-audit", "--no-fund"]


def run(*command: str | Path, cwd: Path) -> str:
    result = subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8", timeout=600)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def example(client: str, language: str, server: Server) -> tuple[str, str]:
    """The README's program, aimed at the test's server, and what the README says that it prints."""
    blocks = dict(re.findall(r"```(\w+)\n(.*?)```", (ROOT / "clients" / client / "README.md").read_text(), re.DOTALL))
    before, after = blocks[language].split("http://127.0.0.1:50051")
    return before + server.address + after, blocks["text"]


@pytest.fixture(scope="module")
def server(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Server]:
    server = Server(tmp_path_factory.mktemp("server"))
    yield server
    server.stop()


@pytest.fixture(scope="module")
def clone(tmp_path_factory: pytest.TempPathFactory) -> Path:
    clone = tmp_path_factory.mktemp("clone")
    run("git", "clone", ROOT, clone, cwd=ROOT)
    return clone


def test_one_version_serves_all() -> None:
    python = tomllib.loads((ROOT / "clients/python/pyproject.toml").read_text())["project"]
    root, typescript = (json.loads((ROOT / path / "package.json").read_text()) for path in (".", "clients/typescript"))

    assert [python["version"], typescript["version"], root["version"]] == [VERSION] * 3
    for field in "name", "engines", "dependencies":
        assert root[field] == typescript[field], "A git URL installs the root package.json in the client's place."


@pytest.mark.parametrize("package", ["clients/dotnet", "clients/python", "clients/typescript", "src/MstReopt.Core"])
def test_a_packed_readme_links_to_nothing_that_its_package_lacks(package: str) -> None:
    assert re.findall(r"\]\((?!https://|#).*?\)", (ROOT / package / "README.md").read_text()) == []


def test_the_stubs_are_fresh() -> None:
    run("clients/generate-stubs", "--check", cwd=ROOT)


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_python(server: Server, clone: Path, tmp_path: Path, origin: str) -> None:
    package = f"git+{clone.as_uri()}#subdirectory=clients/python"
    if origin == "wheel":
        run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "clients/python", cwd=clone)
        package = str(clone / f"clients/python/dist/mstreopt-{VERSION}-py3-none-any.whl")
    # The system's packages must meet the declared dependencies, because pip is given no index.
    run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", "venv", cwd=tmp_path)
    python = tmp_path / "venv/bin/python"
    run(python, "-m", "pip", "install", "--no-index", "--no-build-isolation", package, cwd=tmp_path)
    program, output = example("python", "python", server)
    (tmp_path / "example.py").write_text(program)

    assert run(python, "-W", "error::ResourceWarning", "example.py", cwd=tmp_path) == output
    run(python, "-m", "mypy", "--strict", "--cache-dir", clone / ".mypy_cache", "example.py", cwd=tmp_path)


@pytest.mark.parametrize("origin", ["tarball", "git"])
def test_typescript(server: Server, clone: Path, tmp_path: Path, origin: str) -> None:
    package = f"git+{clone.as_uri()}"
    if origin == "tarball":
        (clone / "node_modules").symlink_to(ROOT / "node_modules")
        run("npm", "pack", "./clients/typescript", cwd=clone)
        package = str(clone / f"mstreopt-{VERSION}.tgz")
    (tmp_path / "package.json").write_text('{ "type": "module" }')
    run("npm", "install", *NPM_FLAGS, package, cwd=tmp_path)
    program, output = example("typescript", "ts", server)
    (tmp_path / "example.ts").write_text(program)
    run(ROOT / "node_modules/.bin/tsc", "--strict", "--module", "nodenext", "example.ts", cwd=tmp_path)

    assert run("node", "example.js", cwd=tmp_path) == output
    assert run("node", "-p", "typeof require('mstreopt').Client", cwd=tmp_path) == "function\n"
