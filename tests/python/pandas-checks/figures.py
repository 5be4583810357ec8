"""Which of matplotlib's figures are shown under a cell. Real Spark has no part in this."""

import os
from base64 import b64decode

import matplotlib.pyplot as plt
import pandas as pd

from percik.shell import outputs

PNG_START = b"\x89PNG"


def figures_shown_by(cell):
    with outputs.collected() as shown:
        cell()
        for callback in outputs.cell_end_callbacks:
            callback()
    assert all(b64decode(output["data"]["image/png"]).startswith(PNG_START) for output in shown)
    assert plt.get_fignums() == []
    return [output["data"]["text/plain"] for output in shown]


def two_figures():
    plt.figure(figsize=(1, 1)).add_subplot()
    plt.subplots(1, 2, figsize=(2, 1))


def shown_then_another():
    plt.plot([1, 2])
    plt.show()
    pd.DataFrame({"a": [1, 2]}).plot(figsize=(2, 2))


def displayed():
    figure, _ = plt.subplots(figsize=(1, 1))
    outputs.display(figure)


def displayed_then_changed():
    figure, axes = plt.subplots(figsize=(1, 1))
    outputs.display(figure)
    axes.plot([1, 2])


def saved_and_closed():
    plt.plot([1, 2])
    os.makedirs("out", exist_ok=True)
    plt.savefig("out/figure.png")
    plt.close()


def figure(inches_wide, inches_high, axes):
    return f"<Figure size {inches_wide * 100:.0f}x{inches_high * 100:.0f} with {axes} Axes>"


assert figures_shown_by(two_figures) == [figure(1, 1, 1), figure(2, 1, 2)]
default_size = plt.rcParams["figure.figsize"]
assert figures_shown_by(shown_then_another) == [figure(*default_size, 1), figure(2, 2, 1)]
assert figures_shown_by(displayed) == [figure(1, 1, 1)]
assert figures_shown_by(displayed_then_changed) == [figure(1, 1, 1)] * 2
assert figures_shown_by(saved_and_closed) == []
with open("out/figure.png", "rb") as saved:
    assert saved.read(4) == PNG_START
