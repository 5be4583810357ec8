"""Commands that read and print lines."""

import re
from collections import deque
from collections.abc import Callable, Iterator
from itertools import groupby, islice
from typing import Final

from percik.commands.call import Call, Lines, Program, Refusal, line

USUAL_LINES: Final = "10"
LEADING_NUMBER: Final = re.compile(rb"\s*-?\d+(?:\.\d+)?")


def cat(call: Call) -> Iterator[bytes]:
    call.options("")
    for _, lines in call.inputs():
        yield from lines


def echo(call: Call) -> Iterator[bytes]:
    flags = ""
    while call.args and re.fullmatch("-[ne]+", call.args[0]):
        flags += call.args.pop(0)
    text = " ".join(call.args)
    if "e" in flags:
        text = text.replace("\\n", "\n").replace("\\t", "\t")
    yield from (text.encode() if "n" in flags else line(text)).splitlines(keepends=True)


def head(call: Call) -> Iterator[bytes]:
    def first(lines: Lines, count: str) -> Lines:
        return list(lines)[: int(count)] if count[0] == "-" else islice(lines, int(count))

    return _ends(call, first)


def tail(call: Call) -> Iterator[bytes]:
    def last(lines: Lines, count: str) -> Lines:
        if count[0] == "+":
            return islice(lines, max(int(count) - 1, 0), None)
        return deque(lines, maxlen=abs(int(count)))

    return _ends(call, last)


def _ends(call: Call, choose: Callable[[Lines, str], Lines]) -> Iterator[bytes]:
    # "-5" is short for "-n 5", unless it is the value of -n.
    pairs = zip(["", *call.args], call.args, strict=False)
    call.args = [
        arg if last in ("-n", "-c") else re.sub(r"^-(?=\d)", "-n", arg) for last, arg in pairs
    ]
    options = call.options("n:c:q", "lines=")
    count = options.get("c") or options.get("n") or options.get("lines") or USUAL_LINES
    if not re.fullmatch(r"[-+]?\d+", count):
        raise Refusal(f"{call.name}: invalid number: {count}")
    for i, (name, lines) in enumerate(call.inputs()):
        if len(call.args) > 1 and "q" not in options:
            yield line(("\n" if i else "") + f"==> {name} <==")
        if "c" in options:
            each_byte = (bytes([byte]) for each in lines for byte in each)
            yield b"".join(choose(each_byte, count))
        else:
            yield from choose(lines, count)


def wc(call: Call) -> Iterator[bytes]:
    options = call.options("lwc")
    shown = [kind for kind in "lwc" if kind in options or not options]
    counted = [(name, _counts(lines)) for name, lines in call.inputs()]
    total = {kind: sum(counts[kind] for _, counts in counted) for kind in "lwc"}
    if len(counted) > 1:
        counted.append(("total", total))
    width = 0 if len(shown) == len(counted) == 1 else len(str(total["c"]))
    for name, counts in counted:
        yield line(" ".join([*(f"{counts[kind]:{width}}" for kind in shown), name]).rstrip())


def _counts(lines: Lines) -> dict[str, int]:
    counts = dict.fromkeys("lwc", 0)
    for each in lines:
        counts["l"] += each.count(b"\n")
        counts["w"] += len(each.split())
        counts["c"] += len(each)
    return counts


def grep(call: Call) -> Iterator[bytes]:
    options = call.options("ivcnwEF")
    pattern = _grep_pattern(call.operands().pop(0), options)
    total = 0
    for name, lines in call.inputs():
        label = f"{name}:" if len(call.args) > 1 else ""
        count = 0
        for number, each in enumerate(lines, start=1):
            text = each.decode(errors="replace").removesuffix("\n")
            if bool(pattern.search(text)) == ("v" in options):
                continue
            count += 1
            if "c" not in options:
                yield line(f"{label}{number}:{text}" if "n" in options else label + text)
        if "c" in options:
            yield line(f"{label}{count}")
        total += count
    call.status = call.status or int(total == 0)


def _grep_pattern(text: str, options: dict[str, str]) -> re.Pattern[str]:
    if "F" in options:
        text = re.escape(text)
    elif "E" not in options:
        # In a basic pattern, these marks are special only after a backslash.
        text = re.sub(
            r"(\\?)([|+?(){}])", lambda mark: mark[2] if mark[1] else f"\\{mark[2]}", text
        )
    try:
        return re.compile(
            rf"\b(?:{text})\b" if "w" in options else text, re.IGNORECASE * ("i" in options)
        )
    except re.error as error:
        raise Refusal(f"grep: {error}") from None


def sort(call: Call) -> Iterator[bytes]:
    options = call.options("rnu")
    lines = set(call.input_lines()) if "u" in options else call.input_lines()

    def key(text: bytes) -> tuple[float, bytes]:
        number = LEADING_NUMBER.match(text) if "n" in options else None
        return float(number[0]) if number else 0, text

    for each in sorted(lines, key=key, reverse="r" in options):
        yield each + b"\n"


def uniq(call: Call) -> Iterator[bytes]:
    counts = "c" in call.options("c")
    for text, same in groupby(call.input_lines()):
        yield b"%7d %s\n" % (len(list(same)), text) if counts else text + b"\n"


def cut(call: Call) -> Iterator[bytes]:
    options = call.options("d:f:")
    delimiter = (options.get("d") or "\t").encode()
    ranges = [re.fullmatch(r"(\d*)(-?)(\d*)", each) for each in options.get("f", "").split(",")]
    if not all(each and each[0] for each in ranges):
        raise Refusal("cut: name the fields, as in cut -d , -f 1,3-5")
    spans = [(int(r[1] or 1), float(r[3] or "inf") if r[2] else int(r[1])) for r in ranges if r]
    for text in call.input_lines():
        fields = enumerate(text.split(delimiter), start=1)
        chosen = [field for i, field in fields if any(low <= i <= high for low, high in spans)]
        yield (delimiter.join(chosen) if delimiter in text else text) + b"\n"


PROGRAMS: Final[dict[str, Program]] = {
    program.__name__: program for program in (cat, cut, echo, grep, head, sort, tail, uniq, wc)
}
