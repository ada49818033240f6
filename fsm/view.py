"""How a place stands, folded from its events and observations, and what one seat can see of it.

No railway runs here, so a live run and a stored one are drawn in the same way.
"""

from collections.abc import Iterable
from copy import copy

from fsm.block_sections import Booking
from fsm.degraded.tables import is_hidden
from fsm.equipment.refusals import Explainer
from fsm.events import Accident, Added, Changed, Event
from fsm.observations import Booked, DeviceStates, Motion, Observation, WagonOrder
from fsm.observer import Observer
from fsm.railway import Railway
from fsm.running.train import Leg
from fsm.sight import Body, Sighting, sighting


def _as_shown(device: str, state: str) -> str:
    """A fault that nobody has noticed does not show."""
    return "sound" if is_hidden(device, state) else state


class PlaceState:
    """One place at one moment. It begins as the given railway stands, and then follows only what it is told."""

    def __init__(self, railway: Railway) -> None:
        self.site = railway.site
        self.now_ms = railway.now_ms
        self.wrecked = railway.wrecked
        self.services = dict(railway.services)
        self.states: dict[str, str] = {}
        self.motions: dict[str, Motion] = {}  # of the trains on the track
        self.bookings: dict[str, Booking] = {}
        self.wagons = WagonOrder(self.now_ms, "", (), ())
        for observation in Observer(railway).changes():
            self.show(observation)

    def see(self, event: Event) -> None:
        self.now_ms = event.time_ms
        if type(event) is Changed:
            self.states[event.device] = _as_shown(event.device, event.state)
        elif type(event) is Added:
            self.services[event.service.number] = event.service
            self.states[f"train:{event.service.number}"] = event.service.first_state
        elif type(event) is Accident:
            self.wrecked = True

    def show(self, observation: Observation) -> None:
        match observation:
            case Motion(ways=()):
                self.motions.pop(observation.train, None)
            case Motion():
                self.motions[observation.train] = observation
            case Booked():
                self.bookings[observation.section] = Booking(*observation[-3:])
            case WagonOrder():
                self.wagons = observation
            case DeviceStates():
                self.states.update((device, _as_shown(device, state)) for device, state in observation.states)
                if observation.afresh:
                    self.motions.clear()

    def checkpoint(self) -> "PlaceState":
        """A copy to `restore` later."""
        saved = copy(self)
        vars(saved).update({name: dict(value) for name, value in vars(self).items() if type(value) is dict})
        return saved

    def restore(self, saved: "PlaceState") -> None:
        """Go back or forward to a checkpoint. The mappings stay the same objects, because screens hold them."""
        for name, value in vars(saved).items():
            if type(value) is dict:
                getattr(self, name).clear()
                getattr(self, name).update(value)
            else:
                setattr(self, name, value)


class SeatView:
    """What one seat can see of its place. With no seat, it shows the equipment and no trains."""

    def __init__(self, place: PlaceState, seat: str = "") -> None:
        self._place = place
        self.seat = seat
        self.site = site = place.site
        self.states = place.states
        self.services = place.services
        self.explainer = Explainer(site.apparatus, site.party_names, place.states)
        # An office with a panel follows every train that a box has in view.
        follows_boxes = site.has("route-panel") and bool(seat) and site.seats[seat].role != "signaller"
        self._watchers = site.with_role("signaller") if follows_boxes else [seat] * bool(seat)

    @property
    def now_ms(self) -> int:
        return self._place.now_ms

    def booking(self, section: str) -> Booking | None:
        return None if self.states[section] == "free" else self._place.bookings.get(section)

    def trains(self) -> list[Sighting]:
        """The trains and wagons in view."""
        bodies = [body for motion in self._place.motions.values() if (body := self._body(motion))]
        seen = (sighting(body, self.site, self.states, seat, self.now_ms) for seat in self._watchers for body in bodies)
        return list({each.number: each for each in seen if each}.values())

    def _body(self, motion: Motion) -> Body | None:
        """Nothing for a motion that names no train or track of this place, as in a journal that has been altered."""
        legs: list[Leg] = []
        for name in motion.ways:
            if (way := self.site.plan.named.get(name)) is None or motion.train not in self.services:
                return None
            legs.append(Leg(way, legs[-1].end_m if legs else 0.0))
        front_m = motion.along_m + motion.run_m(self.now_ms)
        return Body(motion.train, tuple(legs), front_m, motion.length_m, motion.tail_shown_to, motion.ready_ms)

    def wagons_standing(self) -> dict[str, tuple[str, ...]]:
        """At a goods siding: each track's wagons, from its inner end."""
        return dict(self._place.wagons.standing)

    def wagons_in(self, train: str, at_first: Iterable[str] = ()) -> tuple[str, ...]:
        """From the last to the engine. A train that has not set out has those that it is to have `at_first`."""
        return dict(self._place.wagons.consists).get(train, tuple(at_first))
