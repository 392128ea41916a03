"""DuckDB, confined to the scratch folder and kept off the network."""

import glob
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from crosswalk.errors import CrosswalkError

Database = duckdb.DuckDBPyConnection


@contextmanager
def connect(spill: Path, threads: int, megabytes: int) -> Iterator[Database]:
    config: dict[str, str | bool | int | float | list[str]] = {
        "threads": threads,
        "memory_limit": f"{megabytes}MB",
        "temp_directory": str(spill),
        "autoinstall_known_extensions": False,
        "autoload_known_extensions": False,
    }
    try:
        with duckdb.connect(config=config) as database:
            database.execute("SET enable_progress_bar = false")
            yield database
    except (duckdb.IOException, duckdb.OutOfMemoryException) as error:
        cause = str(error).partition("\n")[0]
        raise CrosswalkError(f"Out of scratch space or memory: {cause}\n--temp-dir moves the scratch files.") from None


def quoted(value: str | Path) -> str:
    return "'" + str(value).replace("'", "''") + "'"


def listed(values: Iterable[str]) -> str:
    return f"({', '.join(map(quoted, values)) or 'NULL'})"


def exact_path(path: Path) -> str:
    """DuckDB takes the name of a file to read as a pattern."""
    return quoted(glob.escape(str(path)))
