"""What the page asks about a table of which only the first rows are shown."""

from percik import bridge
from percik.entry import Failure


def whole_csv(table_id: int) -> object:
    """Gives the Blob."""
    try:
        return bridge.call("displayer.wholeCsv", table_id)
    except KeyboardInterrupt:
        raise Failure("ABORTED", "This result is no longer held. Run the cell again.") from None
    except Exception as error:
        raise Failure(getattr(error, "percik_code", None) or "INTERNAL", str(error)) from None


def forget(table_id: int) -> None:
    bridge.call("displayer.forget", table_id)
