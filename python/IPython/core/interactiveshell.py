"""Notebooks import the kernel's class to set its `ast_node_interactivity`."""

from percik.shell.ipython import Shell

InteractiveShell = Shell
