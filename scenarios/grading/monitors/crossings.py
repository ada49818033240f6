"""The rules that hold for every crossing that a seat can shut: it is shut for each train, and for no longer."""

from functools import partial

from fsm.core import settings
from fsm.core.phrase import Phrase
from scenarios.grading.monitor import Monitor


class CrossingRules(Monitor):
    """The judgements. A subclass knows one sort of crossing, and says when each is due."""

    def check_shut(self, seat: str, train: str, name: str) -> None:
        """A train is on the crossing. A driver who has been warned crosses at a crawl."""
        if not self.is_shut(name) and (train, name) not in self.ledger.papers:
            what = Phrase("Train {train} ran through open crossing {km}.", train=train, km=name)
            self.find(seat, "crossing-open", what)

    def check_raised_under(self, seat: str, train: str, name: str) -> None:
        if (train, name) not in self.ledger.papers:
            what = Phrase("Barriers {km} were raised with train {train} on the crossing.", km=name, train=train)
            self.find(seat, "crossing-open", what)

    def check_opening(self, seat: str, name: str) -> None:
        for train in self.kept_shut_for(seat, name):
            if name in self.site.crossings:
                what = Phrase("Barriers {km} were raised too soon after train {train}.", km=name, train=train)
            else:
                what = Phrase("Crossing {name} was not closed for train {train}.", name=name, train=train)
            self.find(seat, "crossing-reopened", what)

    def allow_time(self, *names: str) -> None:
        """Start afresh the time within which these roads must be opened."""
        for name in names:
            self.docket.owe(("open", name), settings.ROAD_SHUT_S, partial(self._check_road, name))

    def _check_road(self, name: str) -> None:
        if not (seat := self.held_shut_by(name)):
            return
        if self.is_needed(name):
            self.allow_time(name)
        elif more_s := self.time_to_open_s(seat, name):
            self.docket.owe(("open", name), more_s, partial(self._check_road, name))
        else:
            self.find(seat, "road-shut", Phrase("The road at {km} stayed shut with no train due.", km=name))

    def time_to_open_s(self, seat: str, name: str) -> int:
        return self.time_left_s(seat, settings.ROAD_SHUT_S)

    def is_shut(self, name: str) -> bool:
        return True

    def kept_shut_for(self, seat: str, name: str) -> list[str]:
        """The trains for which this seat may not yet open the road."""
        return []

    def held_shut_by(self, name: str) -> str:
        """The seat that must take the next step to open the road, if it is being kept shut."""
        raise NotImplementedError

    def is_needed(self, name: str) -> bool:
        """Whether a train or a fault keeps the road shut."""
        raise NotImplementedError
