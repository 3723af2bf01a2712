"""Runs the command line that FTBDD names, and finds the public models."""

import json
import os
import subprocess
import unittest
from pathlib import Path
from typing import Any, Iterable

ROOT = Path(__file__).resolve().parents[2]
BINARY = os.environ.get("FTBDD", str(ROOT / "build/bin/ftbdd"))
DATA = Path(os.environ.get("FTBDD_PUBLIC_DATA", ROOT.parent / "shared/data"))

needs_data = unittest.skipUnless(DATA.is_dir(), "the public models are absent")


def run(*command: object) -> str:
    words = [str(word) for word in command]
    done = subprocess.run(words, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise RuntimeError(f"status {done.returncode}: {done.stderr[-1000:]}")
    return done.stdout


def analyze(files: Iterable[Path], *settings: str) -> dict[str, Any]:
    """The results and the totals, by name."""
    options = [word for setting in settings for word in ("--set", setting)]
    document = json.loads(run(BINARY, "analyze", *files, "--format", "json", *options))
    return {result["name"]: result for result in document["results"] + document["totals"]}
