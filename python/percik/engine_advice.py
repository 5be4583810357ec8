"""The engine's advice is spelled for TypeScript. This spells it for Python."""

import re
from typing import Final

#: Each pattern holds enough of its sentence that it cannot match the user's own text by chance.
RESPELLINGS: Final = {
    r'as in F\.col\("age"\)\.gt\(17\)': 'as in F.col("age") > 17',
    r'as in df\.col\((".*")\)\.$': r"as in df[\1].",
    r"such as \(x\) => x\.plus\(1\)": "such as lambda x: x + 1",
    r"write (df = )?await ": r"write \1",
    r"spark\.sql\(text, \{ args: \{ (\w+): 1 \} \}\)": r'spark.sql(text, args={"\1": 1})',
    r"spark\.sql\(text, \{ args: (\[.*?\]) \}\)": r"spark.sql(text, args=\1)",
    r"as in \{ yes: 1, no: 0\.2 \}": 'as in {"yes": 1.0, "no": 0.2}',
    r"Write \{ name: value \}": 'Write {"name": value}',
    r"an array of (probabilities|columns)": r"a list of \1",
    r"or null; to replace nulls": "or None; to replace nulls",
    r"Give true or false\.": "Give True or False.",
    r"Store files with spark\.fs\.put": "Upload files",
    r"with spark\.fs\.rm\.": "with shutil.rmtree.",
}


def in_python(message: str) -> str:
    for pattern, replacement in RESPELLINGS.items():
        message = re.sub(pattern, replacement, message)
    return message
