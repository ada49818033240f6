"""Bringing every kilometre onto the place's own line, so that the track has one axis."""

from typing import TypeVar

from fsm.core.names import fold
from fsm.core.phrase import Phrase
from stations.building.layout import kilometre
from stations.files.problems import Place, Problems
from stations.schema import DerailerConfig, NeighbourConfig, PointsConfig, SignalConfig, StationConfig

_Placed = TypeVar("_Placed", NeighbourConfig, PointsConfig, DerailerConfig, SignalConfig)


def on_one_axis(config: StationConfig, problems: Problems) -> StationConfig:
    def own_km(place: Place, km: float, name: str) -> float:
        chainage = config.chainages.get(problems.name((*place, "chainage"), name, config.chainages, Phrase("chainage")))
        if chainage is None:
            return km
        return round(chainage.equals + (km - chainage.km) * (1 if chainage.runs == "with" else -1), 6)

    def moved(section: str, table: dict[str, _Placed]) -> dict[str, _Placed]:
        return {
            name: form.model_copy(update={"km": own_km((section, name), form.km, form.chainage)})
            if form.chainage
            else form
            for name, form in table.items()
        }

    def end(index: int, text: str, chainage: str) -> str:
        head, _, last = text.rpartition(" ")
        km = kilometre(last) if chainage and fold(head) == "buffer" else None
        return text if km is None else f"buffer {own_km(('plan', index), km, chainage)}"

    plan = [
        stretch.model_copy(update={key: end(index, getattr(stretch, key), stretch.chainage) for key in ("from_", "to")})
        for index, stretch in enumerate(config.plan)
    ]
    tables = {name: moved(name, getattr(config, name)) for name in ("neighbours", "points", "derailers", "signals")}
    return config.model_copy(update={**tables, "plan": plan})
