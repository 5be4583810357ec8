"""The part of IPython's interface by which code reaches its notebook, here Percik's."""

from IPython import display as display

from percik.shell.ipython import get_ipython as get_ipython

# matplotlib reads this to learn which interface it may count on.
version_info = (8, 24, 0, "")
