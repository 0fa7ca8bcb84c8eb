"""Choosing moves on all true groups, or on all but a fold that is to test the choice."""

from collections.abc import Callable, Sequence

from grouplink_core.tuning.moves import Move
from grouplink_core.tuning.tallies import Tallies, gain

COMBINATIONS = 2
"""The most trials of several moves at once. It bounds the time, and few moves ever pay."""

Moves = frozenset[Move]


class Search:
    """A trial links the whole input and sees no label, so one trial serves every fold."""

    def __init__(self, trial: Callable[[Moves], Tallies], moves: Sequence[Move]) -> None:
        self._trial = trial
        self._moves = moves
        self._tried: dict[Moves, Tallies] = {}
        self.start = self.result(frozenset())

    def choose(self, without: int | None = None) -> Moves:
        """Add the moves that pay by themselves, the best first, as long as they still pay."""
        chosen: Moves = frozenset()
        alone = {move: self._sure_gain(chosen, move, without) for move in self._moves}
        for move in sorted(filter(alone.__getitem__, alone), key=lambda move: -alone[move]):
            affordable = chosen | {move} in self._tried or self._combinations() < COMBINATIONS
            is_new = all(move.key != other.key for other in chosen)
            if affordable and is_new and self._sure_gain(chosen, move, without):
                chosen |= {move}
        return chosen

    def result(self, moves: Moves) -> Tallies:
        if moves not in self._tried:
            self._tried[moves] = self._trial(moves)
        return self._tried[moves]

    def _sure_gain(self, chosen: Moves, move: Move, fold: int | None) -> float:
        before, after = self.result(chosen), self.result(chosen | {move})
        return gain(before.without(fold), after.without(fold)).sure

    def _combinations(self) -> int:
        return sum(len(moves) > 1 for moves in self._tried)
