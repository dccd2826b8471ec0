import gc
import os
from collections.abc import Generator
from pathlib import Path

import pytest

# A progress line depends on the machine's speed, and nbval compares all that a cell prints.
os.environ["PREDPREY_PROGRESS"] = "off"

_ROOT = Path(__file__).parent


class InLesson(pytest.Item):
    """Calls the function of this name from tests/in_lesson.py, in nbval's kernel for a lesson."""

    def runtest(self) -> None:
        code = (
            f"__import__('sys').path.append({str(_ROOT / 'tests')!r})\n"
            f"__import__('in_lesson').{self.name}()"
        )
        reply = self.parent.kernel.kc.execute_interactive(
            code, store_history=False, timeout=600, output_hook=lambda _: None
        )["content"]
        if reply["status"] != "ok":
            pytest.fail("\n".join(reply["traceback"]), pytrace=False)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(
    collector: pytest.Collector,
) -> Generator[None, pytest.CollectReport, pytest.CollectReport]:
    report = yield
    if collector.path.suffix == ".ipynb" and collector.path.parent == _ROOT / "notebooks":
        watch, check = (InLesson.from_parent(collector, name=name) for name in ("watch", "check"))
        report.result = [watch, *report.result, check]
    return report


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--slow", action="store_true", help="also run the tests marked slow")


def pytest_runtest_setup(item: pytest.Item) -> None:
    if item.get_closest_marker("slow") and not item.config.getoption("slow"):
        pytest.skip("It is slow: add --slow.")


def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    """Start the longest files first, so that the workers finish together."""
    longest = ("test_browser.py", "test_site.py", "test_grade.py", "test_hub.py")
    items.sort(key=lambda item: item.path.name not in longest)
    gc.freeze()  # or each full collection would walk through all that has been imported
