"""From texts, as lists of tokens, to their parts. Every step works on whole arrays."""

from functools import lru_cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from grouplink_core.cleaning.affiliations.grammar import Part, cut
from grouplink_core.cleaning.affiliations.vocabulary import calmed, look_up
from grouplink_core.sql.functions import packed

Places = NDArray[np.int64]

_PART = pa.struct(
    {
        "start": pa.int64(),
        "end": pa.int64(),
        "kind": pa.string(),
        "scope": pa.string(),
        "attached": pa.bool_(),
    }
)


def take_apart(texts: pa.RecordBatch) -> pa.Table:
    """A row for each part of `texts`, which have a `piece` number, `tokens` and `opens_line`."""
    lengths = pc.list_value_length(texts["tokens"]).to_numpy().astype(np.int64)
    offsets = _offsets(lengths)
    written = texts["tokens"].flatten()
    shouted = pa.array(np.repeat(texts["shouted"].to_numpy(zero_copy_only=False), lengths))
    tokens = pc.replace_with_mask(written, shouted, calmed(written.filter(shouted)))
    tokens = tokens.dictionary_encode()
    known = look_up(tokens.dictionary)
    token = tokens.indices.to_numpy()

    def column(name: str) -> pa.Array:
        return known[name].combine_chunks()

    letters = np.frombuffer("".join(column("letter").to_pylist()).encode(), np.uint8)[token]
    meaning = column("meaning").dictionary_encode().indices.to_numpy()[token]
    letters[_repeats(letters, meaning, lengths)] = ord("=")
    text, parts = _cut_all(letters, offsets, texts["opens_line"])

    starts = offsets[text] + parts.field("start").to_numpy()
    sizes = offsets[text] + parts.field("end").to_numpy() - starts
    inside = _ranges(starts, sizes)
    part = np.repeat(np.arange(len(sizes)), sizes)
    compared = ~np.isin(letters[inside], list(b"ota-Z"))
    counts = np.bincount(part[compared], minlength=len(sizes))
    kept = token[inside[compared]]
    countries = column("country").take(token[inside]).fill_null("")
    return pa.table(
        {
            "piece": texts["piece"].take(text),
            "start": parts.field("start"),
            **{name: parts.field(name) for name in ("kind", "scope", "attached")},
            "shape": packed(letters[inside[compared]], _offsets(counts)),
            "written": _joined(written.take(inside), sizes, ""),
            "words": _joined(column("meaning").take(kept), counts, " "),
            "initials": _joined(column("initial").take(kept), counts, ""),
            "country": _joined(countries, sizes, " "),
        }
    )


def _repeats(letters: NDArray[np.uint8], meaning: Places, lengths: Places) -> Places:
    """The proper words that their text has had before, as in "Kyoto University Kyoto"."""
    proper = np.flatnonzero(np.isin(letters, list(b"we")))
    text = np.repeat(np.arange(len(lengths)), lengths)[proper]
    _, firsts = np.unique(text << 32 | meaning[proper], return_index=True)
    return np.delete(proper, firsts)


def _cut_all(
    letters: NDArray[np.uint8], offsets: Places, opens_line: pa.Array
) -> tuple[Places, pa.StructArray]:
    """Every text's parts, and for each part the text that it is of."""
    marks = pc.if_else(opens_line, "^", " ")
    shapes = pc.binary_join_element_wise(marks, packed(letters, offsets), "").dictionary_encode()
    cuts = pa.array(map(_cut, shapes.dictionary.to_pylist()), pa.list_(_PART)).take(shapes.indices)
    return pc.list_parent_indices(cuts).to_numpy(), cuts.flatten()


@lru_cache(maxsize=1 << 16)
def _cut(marked: str) -> list[Part]:
    return cut(marked[1:], opens_line=marked[0] == "^")


def _offsets(sizes: Places) -> Places:
    return np.concatenate([[0], np.cumsum(sizes)])


def _ranges(starts: Places, sizes: Places) -> Places:
    """`range(start, start + size)` for each pair, end to end."""
    offsets = _offsets(sizes)
    return np.repeat(starts - offsets[:-1], sizes) + np.arange(offsets[-1])


def _joined(words: pa.Array, sizes: Places, between: str) -> pa.Array:
    return pc.binary_join(
        pa.ListArray.from_arrays(_offsets(sizes).astype(np.int32), words), between
    )
