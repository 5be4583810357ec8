import math
import re
import sys
import unicodedata
from collections.abc import Callable
from functools import reduce
from itertools import groupby
from types import SimpleNamespace

from pyspark.ml import Transformer
from pyspark.ml.linalg import DenseVector, SparseVector, Vectors, VectorUDT
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from .stage import Stage


def characters_of(category: str) -> str:
    """The inside of a character class for a Unicode category, which `re` has no notation for."""

    def belongs(point: int) -> bool:
        return unicodedata.category(chr(point)).startswith(category)

    runs = [list(run) for is_in, run in groupby(range(sys.maxunicode + 1), belongs) if is_in]
    return "".join(re.escape(chr(run[0])) + "-" + re.escape(chr(run[-1])) for run in runs)


def decode_entity(found: re.Match[str]) -> str:
    name = found[1]
    if not name.startswith("#"):
        return {"amp": "&", "apos": "'", "gt": ">", "lt": "<", "quot": chr(34)}.get(name, " ")
    if not re.fullmatch("#([0-9]+|[xX][0-9a-fA-F]+)", name):
        return " "
    point = int(name.lstrip("#xX"), 16 if name[1] in "xX" else 10)
    is_valid = 0 < point <= sys.maxunicode and not 0xD800 <= point <= 0xDFFF
    return chr(point) if is_valid else " "


def read_lexicon(table: DataFrame) -> dict[str, list[str | bool]]:
    return {row.word: [row.lemma, row.is_content] for row in table.collect()}


def cleaning_edits(chosen: SimpleNamespace) -> list[Callable[[str], str]]:
    """The steps that are switched on, in order, each a function of a piece of text."""
    letter, mark, punctuation = (characters_of(category) for category in "LMP")
    word = "[" + letter + "0-9]+(?:['’][" + letter + "]+)*"
    space = "\t-\r \xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000\ufeff"

    def key_of(written: str) -> str:
        return written.lower().replace("’", "'")

    known = {key_of(short): full for short, full in chosen.replacements.items()}

    def replacing(
        pattern: str, replacement: str | Callable[[re.Match[str]], str], flags: int = 0
    ) -> Callable[[str], str]:
        compiled = re.compile(pattern, flags)
        return lambda text: compiled.sub(replacement, text)

    def by_grammar(found: re.Match[str]) -> str:
        lemma, is_content = chosen.lexicon.get(found[0], (found[0], True))
        if chosen.contentWordsOnly and not is_content:
            return ""
        if not chosen.lemmatize:
            return found[0]
        return str(lemma.lower() if chosen.lowercase else lemma)

    steps = [
        (chosen.stripHtml, replacing(r"&(#?\w{2,8});", decode_entity, re.ASCII)),
        (chosen.composeAccents, lambda text: unicodedata.normalize("NFC", text)),
        (
            chosen.stripUrls,
            replacing(r"\b(https?://|www\.)[^" + space + "]*", " ", re.ASCII | re.IGNORECASE),
        ),
        (chosen.stripMentions, replacing("(?<![" + letter + "0-9])@[" + letter + "0-9_]+", " ")),
        (chosen.expand, replacing(word, lambda found: known.get(key_of(found[0]), found[0]))),
        (chosen.lowercase, str.lower),
        (chosen.stripNonAscii, lambda text: unicodedata.normalize("NFD", text).replace("’", "'")),
        (chosen.stripNonAscii, replacing("[" + mark + "]", "")),
        (chosen.stripNonAscii, replacing(r"[^\x00-\x7f]", " ")),
        (chosen.stripPunctuation, replacing("(?<=[" + letter + "])['’](?=[" + letter + "])", "")),
        (chosen.stripPunctuation, replacing("[" + punctuation + "$+<=>^`|~]", " ")),
        (chosen.stripDigits, replacing(r"\d", " ")),
        (chosen.contentWordsOnly or chosen.lemmatize, replacing(word, by_grammar)),
        (True, replacing("[" + space + "]+", " ")),
    ]
    return [edit for is_on, edit in steps if is_on]


class TextCleaner(Stage, Transformer):
    """Tidies text for counting words, and leaves one space between them."""

    takes = """inputCol outputCol stripHtml composeAccents stripUrls stripMentions expand
        replacements lowercase stripNonAscii stripPunctuation stripDigits contentWordsOnly
        lemmatize lexicon"""

    def _transform(self, rows: DataFrame) -> DataFrame:
        chosen = self.chosen()
        edits = cleaning_edits(chosen)
        cleaned: dict[str, str] = {}
        gap = re.compile(r"\s+|<[a-zA-Z/!][^<>]*>" if chosen.stripHtml else r"\s+", re.ASCII)

        def clean_piece(piece: str) -> str:
            if len(cleaned) > 200_000:
                cleaned.clear()
            if piece not in cleaned:
                cleaned[piece] = reduce(lambda text, edit: edit(text), edits, piece).strip(" ")
            return cleaned[piece]

        def clean(text: str | None) -> str | None:
            return text and " ".join(filter(None, map(clean_piece, gap.split(text))))

        return rows.withColumn(chosen.outputCol, F.udf(clean, useArrow=False)(chosen.inputCol))


class SublinearTF(Stage, Transformer):
    """Turns each count above 1 into 1 + ln(count)."""

    takes = "inputCol outputCol"

    def _transform(self, rows: DataFrame) -> DataFrame:
        def damp(counts: DenseVector | SparseVector) -> DenseVector | SparseVector:
            values = [1 + math.log(count) if count > 1 else count for count in counts.values]
            if isinstance(counts, SparseVector):
                return SparseVector(counts.size, counts.indices, values)
            return Vectors.dense(values)

        chosen = self.chosen()
        damped = F.udf(damp, VectorUDT(), useArrow=False)(chosen.inputCol)
        return rows.withColumn(chosen.outputCol, damped)


def bucket_of(word: str, buckets: int) -> int:
    """Where HashingTF counts a word: its 32-bit Murmur3 hash with seed 42, modulo the buckets."""

    def low(number: int) -> int:
        return number & 0xFFFFFFFF

    def rotated(number: int, by: int) -> int:
        return low(number << by | number >> (32 - by))

    data = word.encode()
    state = 42
    for start in range(0, len(data), 4):
        block = data[start : start + 4]
        state ^= low(rotated(low(int.from_bytes(block, "little") * 0xCC9E2D51), 15) * 0x1B873593)
        if len(block) == 4:
            state = low(rotated(state, 13) * 5 + 0xE6546B64)
    state ^= len(data)
    state = low((state ^ state >> 16) * 0x85EBCA6B)
    state = low((state ^ state >> 13) * 0xC2B2AE35)
    state ^= state >> 16
    return (state - (state >> 31 << 32)) % buckets


class TopTerms(Stage, Transformer):
    """Each row's words with the largest values in its vector; of equals, the earliest."""

    takes = "inputCol outputCol featuresCol n"

    def _transform(self, rows: DataFrame) -> DataFrame:
        chosen = self.chosen()

        def pick(
            words: list[str | None] | None, vector: DenseVector | SparseVector | None
        ) -> list[str] | None:
            if words is None:
                return None
            if vector is None:
                return []
            present = [word for word in words if word is not None]
            weights = {word: vector[bucket_of(word, len(vector))] for word in present}
            ranked = sorted(weights, key=lambda word: weights[word], reverse=True)
            return [word for word in ranked if weights[word] > 0][: chosen.n]

        terms = F.udf(pick, "array<string>", useArrow=False)(chosen.inputCol, chosen.featuresCol)
        return rows.withColumn(chosen.outputCol, terms)
