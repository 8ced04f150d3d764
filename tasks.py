"""Build, test or open the book: python tasks.py book | test | lab.

Needs only Python 3.11 or later. Everything else goes into .venv, beside this file.
"""

import argparse
import hashlib
import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / ("python.exe" if os.name == "nt" else "python")
STAMP = VENV / "consolnb-installed"
OLDEST_PYTHON = (3, 11)


def run(*arguments: str) -> None:
    """Run the environment's Python, and stop the task if it fails."""
    print("> python", *arguments, flush=True)
    environment = {
        **os.environ,
        "PATH": f"{SCRIPTS}{os.pathsep}{os.environ.get('PATH', '')}",
        "PYTHONUTF8": "1",
        # A "python3" kernel in the user's home must not shadow the one in .venv.
        "JUPYTER_PREFER_ENV_PATH": "1",
    }
    status = subprocess.call([str(PYTHON), *arguments], cwd=ROOT, env=environment)
    if status:
        sys.exit(f"Failed with status {status}: python {' '.join(arguments)}")


def fingerprint() -> str:
    """Changes when the requirements do, or when the project's folder moves."""
    digest = hashlib.sha256(os.fsencode(ROOT))
    for name in ("requirements.txt", "pyproject.toml"):
        digest.update((ROOT / name).read_bytes())
    return digest.hexdigest()


def install() -> None:
    """Make .venv and bring it up to date, unless it already is."""
    if PYTHON.exists() and STAMP.exists() and STAMP.read_text() == fingerprint():
        return
    print("Installing into .venv. The first time takes a few minutes.", flush=True)
    if not (PYTHON.exists() and any(SCRIPTS.glob("pip*"))):
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
    run("-m", "pip", "install", "--quiet", "-r", "requirements.txt", "-e", ".")
    STAMP.write_text(fingerprint())


def book() -> None:
    """Execute every notebook and write the HTML book."""
    jupyter_book = "from jupyter_book.cli.main import main; main()"
    run("-c", jupyter_book, "build", "book", "--all", "-W", "--keep-going")
    print("Open", (ROOT / "book" / "_build" / "html" / "index.html").as_uri())


def test() -> None:
    """Lint, type-check, test, run the notebooks, build the book and browse it."""
    run("-m", "ruff", "check", ".")
    run("-m", "ruff", "format", "--check", ".")
    run("-m", "mypy")
    run("-m", "pytest", "-n2", "--ignore=tests/browser")
    # Without loadscope, the cells of one notebook go to different kernels.
    run("-m", "pytest", "-n2", "--dist=loadscope", "--nbval-lax", "notebooks")
    book()
    run("-m", "pytest", "tests/browser")


def lab() -> None:
    """Open the notebooks in JupyterLab."""
    # Ctrl+C is JupyterLab's to answer: it asks first, and then closes its kernels.
    signal.signal(signal.SIGINT, lambda *_: None)
    # In a container, the only user is often root.
    run("-m", "jupyterlab", "--allow-root", "notebooks")


def main() -> None:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"Python 3.11 or later is needed; this is {sys.version.split()[0]}.")
    tasks = {task.__name__: task for task in (book, test, lab)}
    parser = argparse.ArgumentParser(
        description="\n".join(f"{name}: {job.__doc__}" for name, job in tasks.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("task", choices=tasks)
    task = tasks[parser.parse_args().task]
    try:
        install()
        task()
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
