"""Workbooks as other programs write them."""

import datetime

import openpyxl
from odf import opendocument, table, text


def xlsx(rows, name="in.xlsx", **sheets):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for title, others in sheets.items():
        sheet = book.create_sheet(title)
        for row in others:
            sheet.append(row)
    book.save(name)
    return name


def ods(rows, name="in.ods", repeated=1):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Sheet")
    for row in rows:
        sheet.addElement(line := table.TableRow(numberrowsrepeated=repeated))
        for value in row or [None]:
            if isinstance(value, datetime.date):
                cell = table.TableCell(valuetype="date", datevalue=value.isoformat())
            elif isinstance(value, int | float):
                cell = table.TableCell(valuetype="float", value=value)
            else:
                cell = table.TableCell(**{"valuetype": "string"} if value else {})
                if value:
                    cell.addElement(text.P(text=value))
            line.addElement(cell)
    book.spreadsheet.addElement(sheet)
    book.save(name)
    return name
