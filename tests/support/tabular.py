"""Workbooks to read, and the graphs that were read, as text."""

import io

import openpyxl


def workbook(*sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for title, content in sheets:
        sheet = book.create_sheet(title)
        for row in content:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def arcs(graph):
    """As text: `a>b` for an arc, and `a-b` for an undirected edge."""
    if graph.is_directed():
        return " ".join(sorted(f"{u}>{v}" for u, v in graph.edges))
    return " ".join(sorted("-".join(sorted(edge)) for edge in graph.edges))
