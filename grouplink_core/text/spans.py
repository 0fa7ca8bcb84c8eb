"""Cleaned names as tokens, and a key for each run of tokens.

A token is a word or a number. In scripts whose words run together, each character is one. A key
ignores spaces and the "e" of a written-out umlaut, so "Blue Bird" has the key of "Bluebird", and
"Mueller" that of "Müller". Keys are stored in the shipped knowledge, which must be made anew if
they change.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyConnection, sqltype
from duckdb.sqltypes import TINYINT, UBIGINT, VARCHAR
from numpy.typing import NDArray

from grouplink_core.sql.functions import sql_function, unpacked

MOST_TOKENS = 60
"""The rest of a longer name is not read, so that a set of tokens fits the bits of one number."""
MOST_INNER_TOKENS = 12
MOST_INNER_WORDS = 4
"""A span that starts inside a name has at most so many tokens, and so many narrow words."""

_SPAN = sqltype(
    "STRUCT(start TINYINT, stop TINYINT, first SMALLINT, last SMALLINT, key UBIGINT,"
    " before UBIGINT, next UBIGINT, is_number BOOLEAN, is_glued BOOLEAN)[]"
)
# Thai, Lao, Burmese, Khmer, kana and Han, and Hangul. The scripts before them take under 3 bytes.
_RUN_TOGETHER = np.array([0x0E00, 0x0F00, 0x1000, 0x10A0, 0x1780, 0x1800, 0x2E80, 0xD7B0])
_BASE = 0x9E3779B97F4A7C15
_INVERSE = pow(_BASE, -1, 2**64)

Places = NDArray[np.intp]
Keys = NDArray[np.uint64]


class _Texts:
    """The characters of many texts in a row, from which the key of any stretch costs one step."""

    def __init__(self, texts: pa.Array | pa.ChunkedArray) -> None:
        data, _ = unpacked(texts)
        self.codes = np.frombuffer(str(data.data, "utf-8").encode("utf-32-le"), np.uint32)
        lengths = pc.utf8_length(texts).fill_null(0).to_numpy()
        self.bounds = np.append(0, lengths.cumsum())
        self.previous = np.append(np.uint32(0), self.codes)
        self.previous[self.bounds] = ord(" ")
        self.previous = self.previous[:-1]

    @cached_property
    def _polynomials(self) -> tuple[Places, Keys, Keys]:
        """For each character, how many count before it. For each of those, the sums up to it."""
        after_vowel = np.logical_or.reduce([self.previous == ord(vowel) for vowel in "aou"])
        counts = (self.codes != ord(" ")) & ~(after_vowel & (self.codes == ord("e")))
        counted = self.codes[counts]
        inverses = np.full(len(counted) + 1, _INVERSE, np.uint64).cumprod()
        powers = np.full(len(counted), _BASE, np.uint64).cumprod()
        sums = np.append(np.uint64(0), (counted * powers * np.uint64(_BASE)).cumsum())
        return np.append(0, counts.cumsum()), sums, inverses

    def keys(self, starts: Places, ends: Places) -> Keys:
        """A polynomial of the characters, modulo 2⁶⁴. It is 0 for no characters."""
        places, sums, inverses = self._polynomials
        starts, ends = places[starts], places[ends]
        keys: Keys = (sums[ends] - sums[starts]) * inverses[starts]
        return keys


def name_keys(names: pa.Array | pa.ChunkedArray) -> pa.Array:
    """The key of each whole name.

    >>> len(set(name_keys(pa.array(["blue bird", "bluebird", "blu bird"])).to_pylist()))
    1
    """
    texts = _Texts(names)
    return pa.array(texts.keys(texts.bounds[:-1], texts.bounds[1:]))


def token_counts(names: pa.Array | pa.ChunkedArray) -> pa.Array:
    texts = _Texts(names)
    counts = np.diff(_tokens(texts)[0].searchsorted(texts.bounds))
    return pa.array(np.minimum(counts, MOST_TOKENS).astype(np.int8))


def spans(names: pa.Array | pa.ChunkedArray) -> pa.ListArray:
    """For each name: every span from its start, and the short ones from each later token.

    A span has the tokens from `start` up to `stop`, counted from 0. It is `name[first:last]`.
    `before` is the key of all that stands before it, and `next` that of the token after it.
    """
    texts = _Texts(names)
    starts, ends, is_wide, is_number = _tokens(texts)
    name_starts = starts.searchsorted(texts.bounds)
    name = np.repeat(np.arange(len(names)), np.diff(name_starts))
    token, origin = np.arange(len(starts)), name_starts[name]
    limit = np.minimum(name_starts[name + 1], origin + MOST_TOKENS)

    words = np.append(0, (~is_wide).cumsum())
    inner = words.searchsorted(words[:-1] + MOST_INNER_WORDS, side="right") - 1
    inner = np.minimum(inner, token + MOST_INNER_TOKENS)
    counts = np.maximum(0, np.where(token == origin, limit, np.minimum(inner, limit)) - token)
    offsets = np.append(0, counts.cumsum())
    one = np.repeat(token, counts)
    other = one + np.arange(len(one)) - offsets[one]

    base = texts.bounds[name]
    is_last = token + 1 == name_starts[name + 1]
    glued_before = texts.previous[starts] != ord(" ")
    fields = {
        "start": (token - origin).astype(np.int8)[one],
        "stop": (token - origin + 1).astype(np.int8)[other],
        "first": (starts - base + 1).astype(np.int16)[one],
        "last": (ends - base).astype(np.int16)[other],
        "key": texts.keys(starts[one], ends[other]),
        "before": texts.keys(base, starts)[one],
        "next": (np.roll(texts.keys(starts, ends), -1) * ~is_last)[other],
        "is_number": is_number[one] & (one == other),
        "is_glued": glued_before[one] | np.roll(glued_before, -1)[other],
    }
    found = pa.StructArray.from_arrays(list(map(pa.array, fields.values())), list(fields))
    return pa.ListArray.from_arrays(offsets[name_starts].astype(np.int32), found)


def _tokens(texts: _Texts) -> tuple[Places, Places, NDArray[np.bool_], NDArray[np.bool_]]:
    """Where each token starts and ends, whether it is a wide character, and whether a number."""
    codes = texts.codes
    is_space, is_digit = codes == ord(" "), codes - ord("0") < 10
    is_wide = codes >= _RUN_TOGETHER[0]
    is_wide[is_wide] = _RUN_TOGETHER.searchsorted(codes[is_wide], side="right") % 2
    changes = is_wide | np.roll(is_wide, 1) | (is_digit != np.roll(is_digit, 1))
    breaks = np.flatnonzero(changes | is_space | (texts.previous == ord(" ")))
    is_token = ~is_space[breaks]
    starts = breaks[is_token]
    return starts, np.append(breaks[1:], len(codes))[is_token], is_wide[starts], is_digit[starts]


@contextmanager
def span_functions(db: DuckDBPyConnection) -> Iterator[None]:
    """Hold `name_key(name)`, `tokens_in(name)` and `spans_of(name)`."""
    with (
        sql_function(db, "name_key", name_keys, [VARCHAR], UBIGINT),
        sql_function(db, "tokens_in", token_counts, [VARCHAR], TINYINT),
        sql_function(db, "spans_of", spans, [VARCHAR], _SPAN),
    ):
        yield
