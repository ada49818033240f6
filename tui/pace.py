"""How fast a run's clock goes. It only decides when the queue is stepped, so it cannot change a result."""

from dataclasses import dataclass

from fsm.core.clock import SECOND

SPEEDS = (1, 2, 5, 10, 30, 60)


@dataclass
class Pace:
    speed: int = 1
    paused: bool = False
    frozen: bool = False  # by an instructor, so that nobody at the run can start it or act
    _owed_s: float = 0.0  # real time that has not yet made a whole second on the clock

    @property
    def stands(self) -> bool:
        return self.paused or self.frozen

    def change_speed(self, steps: int) -> None:
        self.speed = SPEEDS[min(max(SPEEDS.index(self.speed) + steps, 0), len(SPEEDS) - 1)]

    def due_ms(self, real_s: float) -> int:
        """How far the clock is to go, now that this much has passed. People act on whole seconds."""
        if self.stands:
            return 0
        whole_s, self._owed_s = divmod(self._owed_s + real_s * self.speed, 1)
        return int(whole_s) * SECOND
