import re

import pytest

from scenarios import Run
from tests.runs import scenario_from
from tools.manual import DOCS, regenerated

PAGES = [DOCS.parent / "README.md", *sorted(DOCS.glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@each_page
def test_generated_parts_are_current(page):
    text = page.read_text(encoding="utf-8")
    assert regenerated(text) == text, "Run `make docs`."


def test_every_link_leads_somewhere():
    links = [page.parent / link for page in PAGES for link in re.findall(r"\]\(([\w./-]+)", page.read_text("utf-8"))]
    assert len(links) > 5
    assert [link for link in links if not link.exists()] == []


def test_colleagues_pass_every_example_scenario():
    blocks = [block for page in PAGES for block in re.findall(r"```yaml\n(.*?)```", page.read_text("utf-8"), re.DOTALL)]
    examples = [block for block in blocks if "station:" in block and not block.startswith("#")]  # the guide has its own
    assert examples
    assert [Run(scenario_from(example)).finish().score for example in examples] == [100] * len(examples)
