"""Events go to the methods that ask for them."""

from fsm.actions import Action
from fsm.events import Changed, Passed
from fsm.listening import Handlers, on


def changed(device, state):
    return Changed(time_ms=0, device=device, state=state, seat="")


class Listener:
    def __init__(self, heard, name=""):
        self.heard, self.name = heard, name

    @on(Changed, "signal", "signal clear")
    def signal(self, event):
        self.heard.append(f"{self.name}signal")

    @on(Changed, "barrier down")
    @on(Passed, "crossing tail")
    def crossing(self, event):
        self.heard.append(f"{self.name}crossing")

    @on(Action, "pull")
    def pull(self, action):
        self.heard.append(f"{self.name}pull")

    @on(Changed)
    def anything(self, event):
        self.heard.append(f"{self.name}anything")


def heard_of(event, kind=Listener):
    heard = []
    Handlers([kind(heard)]).take(event)
    return heard


def test_a_pattern_names_the_first_words_of_a_subject():
    assert heard_of(changed("signal:L", "stop")) == ["signal", "anything"]
    assert heard_of(changed("barrier:1", "down")) == ["crossing", "anything"]
    assert heard_of(changed("barrier:1", "up")) == ["anything"]
    assert heard_of(Passed(0, "1", "tail", "crossing", "1", 1.0)) == ["crossing"]
    assert heard_of(Passed(0, "1", "front", "crossing", "1", 1.0)) == []
    assert heard_of(Action("st1", "pull")) == ["pull"]


def test_a_method_that_two_patterns_choose_is_called_once():
    assert heard_of(changed("signal:L", "clear")) == ["signal", "anything"]


def test_listeners_are_called_in_their_order():
    heard = []
    Handlers([Listener(heard, "first "), Listener(heard, "second ")]).take(changed("signal:L", "stop"))
    assert heard == ["first signal", "first anything", "second signal", "second anything"]


def test_a_method_that_overrides_a_handler_takes_its_events():
    class Other(Listener):
        def signal(self, event):
            self.heard.append("other")

    assert heard_of(changed("signal:L", "stop"), Other) == ["other", "anything"]
