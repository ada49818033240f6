"""What each group of a hub's verbs is made from."""

from fsm.hub.traffic import HubTraffic
from fsm.working.work import Parts, Working


class AtHub(Working):
    traffic: HubTraffic

    def __init__(self, parts: Parts) -> None:
        self.hub = parts.site.as_hub
        super().__init__(parts)
