"""The kinds of train, such as Os or Pn: what each carries, and which goes first."""

from typing import NamedTuple

PASSENGERS, GOODS, EMPTY_STOCK, LIGHT_ENGINE = "passengers", "goods", "empty stock", "light engine"


class Category(NamedTuple):
    """A kind of train. Of two trains that want the same route, the one with the lower rank goes first."""

    carries: str
    rank: int


# The local rules take this order for granted without stating it, so it is an assumption.
_IN_ORDER = (
    (PASSENGERS, "Ex EC IC SC EN NJ ICE RJ RJX LE AEx"),
    (PASSENGERS, "R Rx"),
    (PASSENGERS, "Sp TLX"),
    (PASSENGERS, "Os MOs TL"),
    (EMPTY_STOCK, "Sv"),
    (GOODS, "Nex Rn"),
    (GOODS, "Pn Vn"),
    (GOODS, "Mn Vleč Služ"),
    (LIGHT_ENGINE, "Lv"),
)
CATEGORIES = {name: Category(load, rank) for rank, (load, names) in enumerate(_IN_ORDER) for name in names.split()}


def goes_first(category: str, other: str) -> bool:
    """Whether the first kind has priority over the other. A train of no kind neither has it nor yields it."""
    return bool(category and other) and CATEGORIES[category].rank < CATEGORIES[other].rank
