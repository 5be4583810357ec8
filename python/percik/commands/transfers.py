"""Commands that would fetch files or packages. They fetch nothing, and say what to do."""

import os
import re
from collections.abc import Iterator
from typing import Final

from percik.commands.call import Call, Lacking, Program, Refusal
from percik.shell import downloads, outputs
from percik.shell.set_up import note_skipped

BUILT_IN: Final = (
    "pyspark",
    "findspark",
    "py4j",
    "spark",
    "pyarrow",
    "pip",
    "openjdk",
    "install-jdk",
)
ON_DEMAND: Final = ("numpy", "pandas", "matplotlib")
PIP_OPTIONS_WITH_VALUES: Final = ("-c", "-f", "-i", "-r", "-t", "--index-url", "--extra-index-url")


def pip(call: Call) -> None:
    pairs = zip(["", *call.args], call.args, strict=False)
    words = [
        word for last, word in pairs if word[:1] != "-" and last not in PIP_OPTIONS_WITH_VALUES
    ]
    if words[:1] != ["install"]:
        note_skipped(" ".join([call.name, *words[:1]]), "packages load when they are imported")
        return
    names = [re.split(r"[=<>!~\[]", word)[0].lower() for word in words[1:]]
    for name in names:
        if name in BUILT_IN:
            note_skipped(f"Installing {name}")
        elif name in ON_DEMAND:
            note_skipped(f"Installing {name}", "it loads when you import it")
    others = [name for name in names if name not in BUILT_IN + ON_DEMAND]
    if others or not names:
        outputs.note(
            f"Nothing was installed for {', '.join(others) or 'this line'}: {call.name} does not "
            "run in a browser. A package loads when you import it, if this site or Pyodide's "
            "distribution has it, as for NumPy, pandas, matplotlib, SciPy and scikit-learn. "
            "For a module of your own, upload its .py file."
        )


def wget(call: Call) -> Iterator[bytes]:
    target = _value_of(call, "O", "--output-document")
    folder = _value_of(call, "P", "--directory-prefix") or ""
    for url in _addresses(call):
        with call.going_on():
            yield from _fetch(url, target or os.path.join(folder, downloads.name_in(url)))


def curl(call: Call) -> Iterator[bytes]:
    target = _value_of(call, "o", "--output")
    keeps_name = any(re.fullmatch(r"-[a-zA-Z]*O[a-zA-Z]*|--remote-name", arg) for arg in call.args)
    for url in _addresses(call):
        with call.going_on():
            yield from _fetch(url, target or (downloads.name_in(url) if keeps_name else "-"))


def _fetch(url: str, target: str) -> Iterator[bytes]:
    if target != "-":
        downloads.stand_in(url, target)
        return
    with open(downloads.stand_in(url), "rb") as file:
        yield from file


def _addresses(call: Call) -> list[str]:
    urls = [arg for arg in call.args if re.match(r"\w+://|www\.|[\w-]+(\.[\w-]+)+/", arg)]
    if not urls:
        raise Refusal(f"{call.name}: Percik does not fetch files. Download it, and upload it.")
    return urls


def _value_of(call: Call, letter: str, word: str) -> str | None:
    """These tools have too many options to declare, and only a few say where the file goes."""
    for i, arg in enumerate(call.args):
        if option := re.fullmatch(rf"(?:-[qsSLkfc]*{letter}|{word}=?)(.*)", arg):
            return option[1] or "".join(call.args[i + 1 : i + 2]) or None
    return None


def refuse(call: Call) -> None:
    raise Lacking(f'the command "{call.name}"', "Download the files yourself, and upload them.")


PROGRAMS: Final[dict[str, Program]] = {
    **dict.fromkeys(("conda", "pip", "pip3"), pip),
    **dict.fromkeys(("gdown", "git", "kaggle"), refuse),
    "curl": curl,
    "wget": wget,
}
