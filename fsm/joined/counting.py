"""The trains at a joined place whose track circuits count them in and out."""

from fsm.hub.traffic import HubTraffic
from fsm.joined.carrying import JoinedTraffic
from fsm.running.train import Train


class JoinedHubTraffic(JoinedTraffic, HubTraffic):
    def _appear(self, train: Train) -> None:
        self._recount(train)

    def _follow(self, train: Train) -> None:
        self.show_circuits()
        self._in_hand = None
        super()._follow(train)
