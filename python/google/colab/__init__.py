"""What notebooks from Colab call to reach their files."""

from google.colab import drive as drive
from google.colab import files as files
from percik.lacking import refuse_module_member


def __getattr__(name: str) -> object:
    services = ("auth", "data_table", "output", "runtime", "userdata", "widgets")
    refuse_module_member(__name__, name, {services: "It is not Colab. Leave that line out."})
