"""What the reader tells its user: notes, questions, and the rows that cannot be used."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.types import Mask
from .._core.wording import first_few


def written(**arguments: Any) -> str:
    """Arguments as they are typed in a call, with an ellipsis as "..."."""
    typed = (f"{name}={value!r}" for name, value in arguments.items())
    return re.sub(r"(?<=[= ])Ellipsis(?=[,}]|$)", "...", ", ".join(typed))


@dataclass
class Messages:
    """Notes become warnings. Questions become one refusal, which ends with ``call``."""

    place: str = ""  # the file and its sheet
    call: dict[str, Any] = field(default_factory=dict)  # the user's arguments, and the blanks
    notes: list[str] = field(default_factory=list)
    questions: list[str] = field(default_factory=list)

    def ask(self, question: str, argument: str, key: str = "") -> None:
        """Add a question, and a blank for its answer in an argument or under a key of one."""
        self.questions.append(question)
        self.call[argument] = {**self.call.get(argument, {}), key: ...} if key else ...

    def refusal(self, path: str) -> str:
        text = f"{self.place}: " + "\nAlso, ".join(dict.fromkeys(self.questions + self.notes))
        if "Ellipsis" in repr(self.call):
            text += "\nPut your answer in place of each ... in this call:"
            text += f"\n  mb.read_measurements({path!r}, {written(**self.call)})"
        return text


class Reasons(dict[int, str]):
    """Reasons by row number. pandas copies ``attrs`` at every step, and these may be many."""

    def __deepcopy__(self, memo: Any) -> "Reasons":
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


class Report:
    """Which rows of one table are still usable, and why the others are not."""

    def __init__(self, rows: NDArray[np.int64], messages: Messages) -> None:
        self.rows = rows
        self.notes, self.ask = messages.notes, messages.ask
        self.usable = np.ones(len(rows), bool)
        self.reasons: dict[int, str] = {}

    def reject(self, where: Mask, reason: Callable[[int], str] | str) -> None:
        """Leave rows out. A row keeps its first reason."""
        for i in np.flatnonzero(where & self.usable).tolist():
            self.reasons[int(self.rows[i])] = reason if isinstance(reason, str) else reason(i)
        self.usable &= ~where

    def first(self, where: Mask) -> int | None:
        """The position of the first usable row among some."""
        found = np.flatnonzero(where & self.usable)
        return int(found[0]) if found.size else None


def listing(reasons: Mapping[int, str]) -> str:
    return first_few([f"row {row}: {reasons[row]}" for row in sorted(reasons)], 10, "\n  ")
