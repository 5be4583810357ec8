"""How the training summary of a generalised linear model prints."""

from typing import Any, Final

HEADINGS: Final = ["Feature", "Estimate", "Std Error", "T Value", "P Value"]
WIDEST: Final = 20


def _number(value: float) -> str:
    return f"{value:z.4f}"


def _cut(cell: str) -> str:
    return cell if len(cell) <= WIDEST else cell[: WIDEST - 3] + "..."


def _feature_names(summary: Any, count: int) -> list[str]:
    column = summary.featuresCol
    groups = summary.predictions.schema[column].metadata.get("ml_attr", {}).get("attrs", {})
    names = {each["idx"]: each.get("name") for group in groups.values() for each in group}
    return [names.get(at) or f"{column}_{at}" for at in range(count)]


def _table(summary: Any, model: Any) -> list[str]:
    count = model.numFeatures
    names = [*_feature_names(summary, count), "(Intercept)"]
    estimates = [*model.coefficients, model.intercept]
    figures = [estimates, summary.coefficientStandardErrors, summary.tValues, summary.pValues]
    order = [count, *range(count)] if summary.rank > count else range(count)
    rows = [HEADINGS]
    for at in order:
        cells = [names[at], *(_number(column[at]) for column in figures)]
        rows.append([_cut(cell) for cell in cells])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [" ".join(map(str.rjust, row, widths)) for row in rows]


def text_of(summary: Any) -> str:
    model = summary._model
    family = model.getFamily().lower()
    if family == "tweedie":
        family = {0: "gaussian", 1: "poisson", 2: "gamma"}.get(model.getVariancePower(), family)
    # Spark gives the residual degrees of freedom on both lines.
    freedom = f"on {summary.degreesOfFreedom} degrees of freedom"
    residual = f"Residual deviance: {_number(summary.deviance)} {freedom}"
    null = f"Null deviance: {_number(summary.nullDeviance)} {freedom}"
    lines = [
        "Coefficients:",
        *_table(summary, model),
        "",
        f"(Dispersion parameter for {family} family taken to be {_number(summary.dispersion)})",
        null.rjust(len(residual)),
        residual.rjust(len(null)),
    ]
    if family != "tweedie":
        lines.append(f"AIC: {_number(summary.aic)}")
    return "\n".join(lines)
