"""The files that `sc.addFile` has sent to the executors."""

from percik import added_files

__all__ = ["SparkFiles"]


class SparkFiles:
    """Tells the driver, or a function on an executor, where an added file is."""

    @classmethod
    def get(cls, filename: str) -> str:
        """The path of the file that was added under this name."""
        return added_files.path_of(filename)

    @classmethod
    def getRootDirectory(cls) -> str:
        """The folder that holds all added files."""
        return added_files.folder()
