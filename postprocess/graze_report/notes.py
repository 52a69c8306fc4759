"""What the program had to say about a study's search for stable motions."""
from __future__ import annotations

from dataclasses import dataclass, field

from .store import Store
from .tables import study_rows


@dataclass(frozen=True)
class Note:
    """A sentence, and the list that it introduces. Text in backticks is code."""

    text: str
    items: list[str] = field(default_factory=list)


def read_notes(store: Store, study: int) -> list[Note]:
    if not store.has("notes"):
        return []
    rows = study_rows(store, "notes", study)
    notes: list[Note] = []
    for text, is_item in zip(store.read("notes", "text", rows), store.read("notes", "item", rows)):
        if is_item and notes:
            notes[-1].items.append(text)
        else:
            notes.append(Note(text))
    return notes
