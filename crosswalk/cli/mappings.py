"""The commands that show, check and copy the tables."""

from itertools import groupby
from pathlib import Path

import click

from crosswalk.cli import options
from crosswalk.model.printable import counted, escaped

_folder = click.argument("folder", required=False, type=click.Path(path_type=Path), metavar="[DIR]")


@click.group()
def mappings() -> None:
    """Show, check, copy, upgrade or export the mapping tables."""


@mappings.command("list")
@_folder
@options.profile
@options.mappings
@options.encoding
def list_rows(folder: Path | None, profile: str, mappings: Path | None, encoding: str | None) -> None:
    """Show each row of a profile's tables, with its reason."""
    from crosswalk.tables.folder import load_tables
    from crosswalk.write.output import standard_output

    out = standard_output()
    for table, rows in groupby(load_tables(profile, folder or mappings, encoding).rows, key=lambda row: row.table):
        out.write(f"{table}\n")
        for row in rows:
            cells = [f"{name}: {text}" for name, text in row.cells.items() if text and name not in ("id", "reason")]
            out.write(
                f"  {escaped(row.cells['id'])}  {escaped('; '.join(cells))}\n      {escaped(row.cells['reason'])}\n"
            )


@mappings.command()
@_folder
@options.mappings
@options.encoding
def check(folder: Path | None, mappings: Path | None, encoding: str | None) -> None:
    """Check every table. Each error names its file, row and column."""
    from crosswalk.tables.folder import load_all_profiles

    for tables in load_all_profiles(folder or mappings, encoding):
        names = {row.table for row in tables.rows}
        click.echo(
            f"{tables.profile}: {counted(len(tables.rows), 'row')} in {counted(len(names), 'table')}, no errors."
        )


@mappings.command()
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path), metavar="DIR")
def copy(folder: Path) -> None:
    """Copy the shipped tables to a folder, to edit them."""
    from crosswalk.tables.folder import copy_tables

    click.echo(f"Copied {counted(len(copy_tables(folder)), 'table')}. Use them with --mappings {folder}.")


@mappings.command()
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path), metavar="DIR")
@options.encoding
def upgrade(folder: Path, encoding: str | None) -> None:
    """Bring tables of an earlier version forward, with your edits kept."""
    from crosswalk.tables.folder import VERSION
    from crosswalk.tables.upgrade import upgrade_tables

    if (kept := upgrade_tables(folder, encoding)) is None:
        click.echo(f"{folder} is already at version {VERSION}.")
        return
    for line in kept:
        click.echo(escaped(line))
    click.echo(f"Upgraded {folder} to version {VERSION}, and kept {counted(len(kept), 'edit')}.")
    click.echo(f"The old tables are in {folder / 'version-1'}.")


@mappings.command()
@_folder
@options.output
@options.profile
@options.mappings
@options.encoding
def sssom(folder: Path | None, output: Path | None, profile: str, mappings: Path | None, encoding: str | None) -> None:
    """Export a profile as SSSOM TSV."""
    from crosswalk.tables.folder import load_tables
    from crosswalk.tables.sssom import to_sssom
    from crosswalk.write.output import as_path, open_output, refuse_overlap

    tables = load_tables(profile, folder or mappings, encoding)
    refuse_overlap(tables.files, [as_path(output)])
    with open_output(as_path(output)) as out:
        out.write(to_sssom(tables))
