"""The hashes of a 64-bit CPython whose PYTHONHASHSEED is 0, as Spark's is. Pyodide's have 32 bits."""

from typing import Final

MASK: Final = 2**64 - 1
START: Final = (0x736F6D6570736575, 0x646F72616E646F6D, 0x6C7967656E657261, 0x7465646279746573)


def _rotated(word: int, bits: int) -> int:
    return (word << bits | word >> 64 - bits) & MASK


def _round(a: int, b: int, c: int, d: int) -> tuple[int, int, int, int]:
    a = a + b & MASK
    b = _rotated(b, 13) ^ a
    c = c + d & MASK
    d = _rotated(d, 16) ^ c
    a = _rotated(a, 32) + d & MASK
    d = _rotated(d, 21) ^ a
    c = c + b & MASK
    b = _rotated(b, 17) ^ c
    return a, b, _rotated(c, 32), d


def _sip_hash(data: bytes) -> int:
    """SipHash-1-3, with a key of zeros."""
    padded = data + bytes(7 - len(data) % 8) + bytes([len(data) % 256])
    a, b, c, d = START
    for start in range(0, len(padded), 8):
        word = int.from_bytes(padded[start : start + 8], "little")
        a, b, c, d = _round(a, b, c, d ^ word)
        a ^= word
    a, b, c, d = _round(*_round(*_round(a, b, c ^ 0xFF, d)))
    return a ^ b ^ c ^ d


def text_hash(text: str) -> int:
    """Python hashes a string as it stores it: in 1, 2 or 4 bytes for each character."""
    if not text:
        return 0
    widest = ord(max(text))
    encoding = "latin-1" if widest < 2**8 else "utf-16-le" if widest < 2**16 else "utf-32-le"
    unsigned = _sip_hash(text.encode(encoding, "surrogatepass"))
    return unsigned - (unsigned >> 63 << 64)
