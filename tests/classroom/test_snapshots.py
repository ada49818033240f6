import asyncio

import pytest
from textual.app import App

from tui.drawing.easel import Easel


class Picture(App):
    """Shows what the server drew for someone."""

    def __init__(self, stack):
        super().__init__()
        self.easel = Easel()
        self.drawn = stack.canvas, stack.look

    def compose(self):
        yield self.easel

    def on_mount(self):
        self.easel.show(*self.drawn)


@pytest.mark.parametrize(
    ("name", "keys"),
    [("teacher", "d down down down"), ("teacher", "c d down down enter t 8 0 0 1"), ("ben", "f2 f3 f3")],
    ids=["desk", "adding-a-train-in-czech", "shared-run-in-ascii"],
)
def test_a_classrooms_screens(snap_compare, school, name, keys):
    async def drawn():
        async with school.open():
            clients = dict(zip(("ana", "ben"), await school.share("through-run", "ana", "ben"), strict=True))
            cyril, clients["teacher"] = await school.begin("cyril", "first-lesson"), await school.sign_in("teacher")
            await cyril.press("w l")
            await clients[name].press(keys)
            return Picture(school.room.visits[name].stack)

    assert snap_compare(asyncio.run(drawn()))
