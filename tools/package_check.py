"""Install the last commit from a git URL and from a wheel, and play and run each outside the checkout."""

import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from tools.terminal import running

_CHECKOUT = Path(__file__).resolve().parents[1]


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
        run = partial(subprocess.run, check=True, cwd=folder, env=environment)
        url = f"git+{_CHECKOUT.as_uri()}"
        run([sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", url])
        for way, source in (("wheel", str(next(folder.glob("*.whl")))), ("git", url)):
            run([sys.executable, "-m", "venv", way])
            run([f"{folder}/{way}/bin/pip", "install", "-q", source])
            stavedlo = f"{folder}/{way}/bin/stavedlo"
            run([stavedlo, "run", "first-lesson", "--lang", "cs"], stdout=subprocess.DEVNULL)
            with running([stavedlo, "play", "first-lesson"], folder, environment) as terminal:
                terminal.wait_for("Central lock")
                terminal.type("w")
                terminal.wait_for("Press h")
                terminal.type("g")
                terminal.wait_for("Glossary")
            print(f"{way}: runs and plays")


if __name__ == "__main__":
    main()
