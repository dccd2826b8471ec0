"""What the tests in Chromium need."""

import os

import pytest

from tools.build_notebooks import ROOT
from tools.lab import find_chromium

AXE = ROOT / "node_modules" / "axe-core" / "axe.min.js"
needs_browser = pytest.mark.skipif(
    not (find_chromium() and AXE.exists()) and not os.environ.get("CI"),
    reason="The browser tests need `npm ci`, and Chromium on the PATH or in CHROMIUM.",
)
