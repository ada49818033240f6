"""A shared run that has ended becomes one journal for each person, graded for their own seat."""

from collections.abc import Iterable
from pathlib import Path

from fsm.core.phrase import InputError
from fsm.events import Event, Seated
from scenarios.classroom.store import Store
from scenarios.journal.entries import Ended
from scenarios.journal.file import JournalFile, put_in_place
from scenarios.journal.journal import Journal
from scenarios.journal.recorder import journal_text


def holders(events: Iterable[Event]) -> dict[str, str]:
    """Who has each seat. It is theirs to the end, even while a colleague covers it."""
    return {event.seat: event.person for event in events if isinstance(event, Seated) and event.held}


def shares_of(journal: Journal, store: Store) -> dict[str, Journal]:
    """By person, each with the file that it is to have."""
    whole, shares = journal.grade(), {}
    for seat, person in holders(journal.events).items():
        result = whole.for_seats([seat])
        folder = store.people if (store.people / person).is_dir() else store.former
        shares[person] = journal._replace(
            file=str(folder / person / Path(journal.file).name),
            header=journal.header._replace(seats=(seat,), drawn_for=journal.header.drawn_seats),
            ended=Ended(journal.until_ms, result.score, result.passed),
            findings=whole.findings,
        )
    return shares


def hand_out(whole: Path, shares: Iterable[Journal], store: Store) -> None:
    """The whole goes only once every share is on the disk, so this can be cut short and done again."""
    with store.trouble():
        for share in shares:
            draft = JournalFile(Path(share.file).with_suffix(".draft"), make_folder=True)
            draft.path.unlink(missing_ok=True)
            draft.write(journal_text(share))
            draft.close()
            if draft.failure:
                raise InputError(draft.failure)
            put_in_place(draft.path, Path(share.file))
        whole.unlink(missing_ok=True)
