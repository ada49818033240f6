"""A seat at a hub: the window on the diagram above, and the desk below, or else the diagram alone."""

from collections.abc import Callable

from fsm.actions import Action
from fsm.core.phrase import Phrase, series
from fsm.equipment.parts import Part
from fsm.hub.layout import Journey
from fsm.sight import Sighting
from tui.box.dialogs import BACK, Dialog
from tui.box.guidance import draw_selected
from tui.box.log import draw_log
from tui.box.menus import Item, Menu
from tui.box.reminders import draw_reminders
from tui.drawing.canvas import Canvas
from tui.hub.desk import PANEL_ROWS, HubDesk
from tui.hub.fields import ROUTE_MESSAGES
from tui.hub.form import HubForm
from tui.hub.guesses import things_worked
from tui.hub.layout import Thing
from tui.hub.legend import LEGEND
from tui.hub.menus import items_at_a_hub
from tui.hub.notes import HubKnowledge
from tui.hub.window import Window
from tui.keys import Key
from tui.screens.scene import Scene, Workplace
from tui.words.hub_steps import ends_of, meaning_of, summary_of
from tui.words.steps import instruction

_DESK, _LARGE, _OVERVIEW = _VIEWS = range(3)
_ARROWS = ("up", "down", "left", "right")
_VIEW_KEYS = (
    Key("v", "v", "", Phrase("view"), Phrase("The diagram alone, where the arrows scroll; its overview; and back")),
    Key("/", "/", "", Phrase("go to"), Phrase("Go to a signal, track, train or points by name")),
    Key("shift+up", "⇧↑↓←→", "", None, Phrase("Scroll the diagram, with Shift")),
)
_FINDING = (Key("tab", "Tab", "", Phrase("next match")), Key("enter", "⏎", "", Phrase("stay there")), BACK)
_ROUTE = Key("r", "r", "shortcut", Phrase("set route"), Phrase("Set a route on the panel, by its start and its end"))
_COMMAND = Key("k", "k", "shortcut", Phrase("command"), Phrase("Command a box's route"))
_POINTS = Key("p", "p", "shortcut", Phrase("points"), Phrase("Throw points, by their name"))
_TAIL = Key("e", "e", "shortcut", Phrase("tail"), Phrase("Look for the tail signal at the end of a train"))
_SHORTCUTS = {
    "panel": {_ROUTE: "set-route", _COMMAND: "command", _POINTS._replace(label=None): "throw"},
    "signaller": {_POINTS: "throw", _TAIL: "tail"},
    "dispatcher": {},
}
_KEEP_THE_VIEW = ("w", "space", ".", ",", ">", "<", "c", "g", "?", "f1", "m", "i", "s")


class HubWorkplace(Workplace):
    desk: HubDesk
    legend = LEGEND

    def _make_desk(self) -> HubDesk:
        knowledge = self.viewer.knowledge
        assert isinstance(knowledge, HubKnowledge)
        self._knowledge, self._hub = knowledge, knowledge.hub
        self._window = Window(self.viewer.place.station, knowledge, self.seat, self.say)
        self._view = _DESK
        self._last_order: Journey | None = None
        self._sighted: tuple[object, list[Sighting]] = None, []
        return HubDesk(knowledge, self.seat, self.say)

    def keys(self, usual: tuple[Key, ...], *, at_work: bool) -> tuple[Key, ...]:
        if self._window.typed is not None:
            return _FINDING
        if not at_work:
            return (*usual[:3], *_VIEW_KEYS, *usual[3:])
        kept = [key for key in usual if key.does not in ("bell", "tail")]
        if self._view != _DESK:
            kept[0] = kept[0]._replace(label=Phrase("scroll") if self._view == _LARGE else None)
        after = 1 + next(index for index, key in enumerate(kept) if key.does == "telephone")
        return (*kept[:after], *_SHORTCUTS[self.role], *_VIEW_KEYS, *kept[after:])

    def press(self, key: str, *, at_work: bool) -> bool:
        window, arrow = self._window, key.removeprefix("shift+")
        if window.typed is not None:
            window.type(key)
        elif key == "/":
            window.typed = ""
        elif key in ("v", "V"):
            self._view = (self._view + 1) % len(_VIEWS)
        elif arrow in _ARROWS and (arrow != key or (at_work and self._view != _DESK)):
            self._view = min(self._view, _LARGE)
            window.scroll(arrow)
        elif self._view != _DESK and key in ("escape", "enter"):
            self._view = _DESK
        else:
            self._view = self._view if not at_work or key.lower() in _KEEP_THE_VIEW else _DESK
            return False
        return True

    def shortcut(self, key: str) -> Action | None:
        return next(
            (Action(self.seat, verb) for known, verb in _SHORTCUTS[self.role].items() if known.names == key), None
        )

    def clicked(self, spot: str, dialog: Dialog | None) -> Action | None:
        """As on the real panel, one click names a route's start and the next its end."""
        where, _, rest = spot.partition(" ")
        form = dialog if isinstance(dialog, HubForm) else None
        if where == "option" and form:
            form.pick(rest)
        kind, _, name = rest.partition(" ")
        if where != "plan" or (dialog and not form):
            return None
        if form and form.action.verb in ("set-route", "set-shunt") and form.choose(1, name):
            return None
        self._view, site = _DESK, self.viewer.site
        if kind == "points":
            return Action(self.seat, "throw", name) if name in things_worked(site, self.seat, "throw") else None
        for verb, parts in (("set-route", self._hub.parts), ("set-shunt", self._hub.shunts)):
            for route in things_worked(site, self.seat, verb):
                if ends_of(parts[route])[0] == name:
                    return Action(self.seat, verb, route)
        return None

    def items(self, menu: Menu) -> tuple[Item, ...]:
        return items_at_a_hub(menu, self.viewer.site, self.seat)

    def form(self, action: Action, submit: Callable[[Action], None], *, guessing: bool) -> Dialog:
        form = HubForm(self.viewer, self._knowledge, action, submit, self.say)
        return form.guess() if guessing else form

    def sightings(self) -> list[Sighting]:
        if (stamp := (self._knowledge.events, self.viewer.now_ms)) != self._sighted[0]:
            self._sighted = stamp, super().sightings()
        return self._sighted[1]

    def _subject(self, action: Action | None) -> Thing | Part | Journey | None:
        """What an action is about, on the diagram."""
        hub, site = self._hub, self.viewer.site
        if action is None:
            return None
        if action.verb in ROUTE_MESSAGES and action.track:
            return hub.journey_for(*action.route_words[1:])
        if action.verb == "shunt":
            return hub.journeys.get(("shunt", action.thing, action.target))
        if action.verb in ("assign", "move-onto") and action.thing:
            return Thing("track", action.thing)
        if part := (hub.shunts if action.verb.endswith("-shunt") else hub.parts).get(action.thing):
            return part
        if action.verb in ("pull", "replace", "call-on", "end-call", "authorise") and action.thing:
            return Thing("signal", action.thing)
        if action.thing in site.light_crossings:
            return Thing("crossing", action.thing)
        if action.thing in hub.points and action.verb != "lower-pantographs":
            return Thing("points", action.thing)
        return Thing("train", action.train) if action.train else None

    def draw_track(self, canvas: Canvas, dialog: Dialog | None = None) -> Scene:
        width, height, window = canvas.width, canvas.height, self._window
        self._view = _DESK if dialog else self._view
        guidance_rows = 3 if height < 30 else 4 if width < 140 else 3
        desk_rows = PANEL_ROWS * (2 if height >= 38 else 1)
        self.desk.arrange(width, desk_rows)
        if self._view != _DESK:
            desk_rows, guidance_rows = 0, 1
        # Whoever only looks on has a line of their own where the hand's is.
        diagram_rows = height - desk_rows - guidance_rows - 2 - (self._view == _DESK or height > 24)
        track = canvas.part(0, 1, width, diagram_rows)
        subject = self._subject(dialog.action if dialog else self.desk.selected)
        orders = self._knowledge.live_orders(self.seat)
        own = [order.journey for order in orders if self.role != "signaller" or order.journey.box == self.seat]
        if own and own[-1] is not self._last_order:
            self._last_order = own[-1]
            window.bring(own[-1])
        window.follow(subject)
        if self._view == _OVERVIEW:
            window.draw_overview(track, self.sightings())
        else:
            proposed = subject if dialog and not isinstance(subject, Thing) else None
            window.draw(track, self.sightings(), proposed, subject if isinstance(subject, Thing) else None)
        y = height - guidance_rows - 1
        return Scene(
            canvas.part(0, 1 + diagram_rows, width, desk_rows),
            desk_rows,
            canvas.part(0, y - 1, width, y - 1 - diagram_rows - desk_rows),
            canvas.part(0, y, width, guidance_rows),
        )

    def draw_desk(self, scene: Scene, hinted: Action | None = None, *, cursor: bool = False) -> None:
        if self._view == _DESK:
            draw_log(self.desk.draw(scene.desk, scene.shelf_rows, hinted, active=cursor), self.viewer, self.say)
            draw_reminders(scene.desk, self.desk.reminders, self.say)

    def draw_hand(self, scene: Scene, selected: Action | None = None) -> None:
        if selected and self._view == _DESK:
            form = series((series(filter(None, (summary_of(selected.verb), selected.train)), ": "), "…"), "")
            draw_selected(scene.hand, form if self.desk.asks else instruction(selected, self.viewer.view), self.say)

    def meaning(self, action: Action) -> Phrase | None:
        return meaning_of(action, self._hub) if self._view == _DESK else None

    def draw_dialog(self, scene: Scene, dialog: Dialog) -> None:
        if isinstance(dialog, HubForm):
            area = self.desk.form_area()
            dialog.draw(scene.desk.part(*area), area.height, self.say)
        else:
            dialog.draw(scene.desk, PANEL_ROWS, self.say)
