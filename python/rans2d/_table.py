"""Named columns."""

from importlib import import_module
from typing import Any

from numpy.typing import NDArray


class Table(dict[str, NDArray[Any]]):
    """Columns of equal length, by their names."""

    def to_pandas(self) -> Any:
        """The same as a `pandas.DataFrame`."""
        return import_module("pandas").DataFrame(dict(self))
