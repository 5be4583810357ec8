"""Shell lines that install Java or Spark on another machine."""

import os
import re
from typing import Final

from percik.commands.parsing import Pipeline
from percik.shell.set_up import note_skipped

SYSTEM_TOOLS: Final = (
    "add-apt-repository",
    "apt",
    "apt-get",
    "apt-key",
    "brew",
    "dpkg",
    "java",
    "javac",
    "update-alternatives",
    "yum",
)
FILE_TOOLS: Final = ("cp", "curl", "ln", "mv", "rm", "tar", "unzip", "wget")
DOWNLOAD: Final = re.compile(
    r"spark-\S*-bin|hadoop-[\d$]|jdk|/jvm\b|\.jar\b|\$\{?SPARK_(VERSION|HOME)|colab(_setup)?\.sh"
)


def skip(pipeline: Pipeline) -> bool:
    """Gives whether it is such a line, and then says that it does nothing."""
    words = [word for word in pipeline.commands[0].words if word != "sudo"]
    name = os.path.basename(words[0]) if words else ""
    if name in ("chmod", "chown"):
        note_skipped(name, "stored files have no permissions")
    elif name in SYSTEM_TOOLS:
        note_skipped(name, "Spark is already set up here, and needs no Java or system packages")
    elif name in FILE_TOOLS and any(map(DOWNLOAD.search, words[1:])):
        note_skipped(f"This {name}")
    else:
        return False
    return True
