"""Choosing moves on some true groups, and testing that choice on the others."""

from collections.abc import Callable, Sequence

import numpy as np

from grouplink_core.tuning.moves import Move
from grouplink_core.tuning.tallies import Mask, Tallies, gain

LEAST_GAIN = 0.002
"""A smaller rise in record F1 is not worth leaving a default that was tested on much more data."""
STANDARD_ERRORS = 1.5
"""A gain that comes from one group alone is one standard error, and from three about 1.7."""
FOLDS = 5
COMBINATIONS = 6
"""The most trials of several moves at once. It bounds the time, and few moves ever pay."""

Moves = frozenset[Move]


class Search:
    """A trial links the whole input and sees no label, so one trial serves every fold."""

    def __init__(self, trial: Callable[[Moves], Tallies], moves: Sequence[Move]) -> None:
        self._trial = trial
        self._moves = moves
        self.start = trial(frozenset())
        self._tried = {frozenset[Move](): self.start}

    @property
    def trials(self) -> int:
        return len(self._tried)

    def choose(self, among: Mask | None = None) -> Moves:
        """Add the moves that pay by themselves, the best first, as long as they still pay."""
        among = np.ones(len(self.start.rows), np.bool_) if among is None else among
        chosen: Moves = frozenset()
        alone = {move: self._sure_gain(chosen, move, among) for move in self._moves}
        for move in sorted(filter(alone.__getitem__, alone), key=lambda move: -alone[move]):
            affordable = chosen | {move} in self._tried or self._combinations() < COMBINATIONS
            is_new = all(move.key != other.key for other in chosen)
            if affordable and is_new and self._sure_gain(chosen, move, among):
                chosen |= {move}
        return chosen

    def held_out(self) -> Tallies:
        """Each true group's tallies under the moves that were chosen without its fold."""
        # The rows are in order of size, so dealing them out gives folds that are alike.
        folds = np.arange(len(self.start.rows)) % FOLDS
        rows = self.start.rows.copy()
        for fold in range(FOLDS):
            rows[folds == fold] = self._result(self.choose(folds != fold)).rows[folds == fold]
        return Tallies(rows)

    def _sure_gain(self, chosen: Moves, move: Move, among: Mask) -> float:
        """What is left of a move's gain when chance is taken off, or 0 if it does not pay."""
        rise = gain(self._result(chosen).only(among), self._result(chosen | {move}).only(among))
        return max(rise.size - STANDARD_ERRORS * rise.error, 0) if rise.size >= LEAST_GAIN else 0

    def _result(self, moves: Moves) -> Tallies:
        if moves not in self._tried:
            self._tried[moves] = self._trial(moves)
        return self._tried[moves]

    def _combinations(self) -> int:
        return sum(len(moves) > 1 for moves in self._tried)
