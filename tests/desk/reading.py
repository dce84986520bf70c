"""Reads the figures off the desk's pages."""

import re
from decimal import Decimal

DASH = "\N{EN DASH}"


def text_of(element):
    return " ".join(element.text_content().split())


def links(element, part):
    return [href.removeprefix("/desk") for href in element.xpath(".//a/@href") if part in href]


def cells(element, part="tbody"):
    return [[text_of(cell) for cell in row] for row in element.xpath(f".//{part}/tr")]


def tab_cells(page):
    """The rows of the table under an invoice's tabs."""
    return [row for table in page.xpath("nav[@class='tabs']/following::table") for row in cells(table)]


def amount(text):
    return Decimal(re.sub("[€£,]", "", text))


def amounts(texts):
    """A blank or a dash adds nothing."""
    return [Decimal(0) if text in ("", DASH) else amount(text) for text in texts]


def sums(element):
    """Each small table of terms over a total, as a dict. Every one must add up."""
    tables = []
    for table in element.xpath(".//div[@class='sums']/table"):
        names, figures = zip(*cells(table), *cells(table, "tfoot"), strict=True)
        *terms, total = figures = amounts(figures)
        assert sum(terms) == total, text_of(table)
        tables.append(dict(zip(names, figures, strict=True)))
    return tables


def every_page(desk, path, **query):
    pages = [desk.page(path, **query)]
    while following := pages[-1].xpath(".//a[@rel='next']/@href"):
        pages.append(desk.page(path + following[0]))
    return pages
