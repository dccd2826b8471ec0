import gc
import os

import pytest

# A progress line depends on the machine's speed, and nbval compares all that a cell prints.
os.environ["PREDPREY_PROGRESS"] = "off"


def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    """Start the longest files first, so that the workers finish together."""
    longest = ("test_browser.py", "test_site.py", "test_grade.py", "test_lessons.py", "test_hub.py")
    items.sort(key=lambda item: item.path.name not in longest)
    gc.freeze()  # or each full collection would walk through all that has been imported
