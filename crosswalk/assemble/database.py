"""DuckDB, confined to the scratch folder and kept off the network."""

import glob
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from crosswalk.model.errors import CrosswalkError

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

Database: TypeAlias = "DuckDBPyConnection"


class OutOfMemoryError(CrosswalkError):
    pass


@contextmanager
def connect(scratch: Path, megabytes: int) -> Iterator[Database]:
    """With one thread: the work is shared out among processes."""
    import duckdb

    config: dict[str, str | bool | int | float | list[str]] = {
        "threads": 1,
        "preserve_insertion_order": False,
        "memory_limit": f"{megabytes}MB",
        "temp_directory": str(scratch / f"spill-{os.urandom(6).hex()}"),
        "autoinstall_known_extensions": False,
        "autoload_known_extensions": False,
    }
    try:
        with duckdb.connect(config=config) as database:
            database.execute("SET enable_progress_bar = false; SET partitioned_write_max_open_files = 256")
            yield database
    except (duckdb.IOException, duckdb.OutOfMemoryException) as error:
        cause = str(error).partition("\n")[0]
        if isinstance(error, duckdb.IOException) or "offload" in cause:
            raise CrosswalkError(f"The scratch files cannot be written: {cause}. --temp-dir moves them.") from None
        raise OutOfMemoryError(f"{cause}. Try again with fewer --jobs.") from None


def quoted(value: str | Path) -> str:
    return "'" + str(value).replace("'", "''") + "'"


def listed(values: Iterable[str]) -> str:
    return f"({', '.join(map(quoted, values)) or 'NULL'})"


def exact_path(path: Path) -> str:
    """DuckDB takes the name of a file to read as a pattern."""
    return quoted(glob.escape(str(path)))
