"""The dbt project's own tests: its unit tests pass, and each of its data tests can fail.

A data test is run with small tables in place of the models that it reads. Those of a generic test are made up from its
kind. A singular test needs an entry in BAD_ROWS, and so does a generic one whose `where` keeps the made-up rows out.
"""

import re
from enum import Enum

import pytest
from psycopg.sql import SQL, Identifier, Literal

from shadowsettle.warehouse.builds.scope import LIVE
from shadowsettle.warehouse.database.connection import connect
from shadowsettle.warehouse.project.dbt import Project

QUICKLY = ("--no-write-json", "--no-populate-cache")
A_LINE = {"origin": "sheet", "invoiced_amount": 10}
AN_INVOICE = {"invoice_id": "0" * 32}
A_POSITION = AN_INVOICE | {"stated_amount": 10, "confirmed_amount": 7, "finding_amount": 3, "unconfirmed_amount": 0}

# For each test, examples that it must catch. An example gives the rows of some models, and the others are empty.
BAD_ROWS = {
    "every_selected_line_is_judged": [
        {"int_lines_selected": [A_LINE]},
        {"int_lines_selected": [A_LINE], "int_lines_judged": [A_LINE, A_LINE | {"invoiced_amount": 0}]},
        {"int_lines_selected": [A_LINE], "int_lines_judged": [A_LINE | {"invoiced_amount": 11}]},
    ],
    "every_invoice_foots": [
        {"invoice_positions": [A_POSITION | {"confirmed_amount": 8}]},
        {"invoice_positions": [A_POSITION | {"stated_amount": None}]},
        {"invoice_positions": [A_POSITION | {"confirmed_amount": 6, "unconfirmed_amount": 1}]},
        {"invoice_positions": [A_POSITION], "unconfirmed_amounts": [AN_INVOICE | {"amount": 1}]},
    ],
    "positions_agree_with_findings": [
        {"invoice_positions": [A_POSITION]},
        {
            "invoice_positions": [A_POSITION],
            "int_position_findings": [AN_INVOICE | {"certainty": "query", "net_amount": 3}],
        },
        {
            "invoice_positions": [A_POSITION],
            "int_position_findings": [AN_INVOICE | {"certainty": "exact", "net_amount": 4}],
        },
    ],
    "unchecked_lines_have_no_variance": [
        {"invoice_variances": [{"cause": "missing_data", "invoiced_amount": 10, "variance": 0}]},
        {"invoice_variances": [{"cause": "not_settled", "invoiced_amount": 10, "variance": 10}]},
        {"invoice_variances": [{"cause": "match", "invoiced_amount": 10, "variance": None}]},
    ],
}


class Some(Enum):
    """Stands for either of two values of a column's type. No list of accepted values has them."""

    VALUE = 0
    OTHER_VALUE = 1


VALUES_BY_TYPE = {
    "uuid": ("0" * 32, "1" * 32),
    "boolean": ("false", "true"),
    "date": ("epoch", "infinity"),
    "timestamp with time zone": ("epoch", "infinity"),
    "daterange": ("(,)", "empty"),
    "datemultirange": ("{(,)}", "{}"),
}
NUMBERS_OR_TEXTS = ("-9876", "-9877")

# Each is called with the test's arguments. The columns that a row does not name are null.
BAD_ROWS_BY_KIND = {
    "grain": lambda **_: [{}, {}],
    "one_value": lambda of, **_: [{of: Some.VALUE}, {of: Some.OTHER_VALUE}],
    "unique": lambda column_name, **_: [{column_name: Some.VALUE}, {column_name: Some.VALUE}],
    "not_null": lambda column_name, **_: [{column_name: None}],
    "accepted_values": lambda column_name, **_: [{column_name: Some.VALUE}],
    "relationships": lambda column_name, **_: [{column_name: Some.VALUE}],
}


@pytest.fixture(scope="module")
def built(scenarios_build):
    return scenarios_build.settings


@pytest.fixture(scope="module")
def project(built):
    return Project(built, LIVE)


def test_the_unit_tests_pass(project):
    ran = project.invoke(["test", *QUICKLY, "--select", "test_type:unit"], project.manifest)

    assert {result.node.unique_id for result in ran if result.status == "pass"} == set(project.manifest.unit_tests)


def test_each_determinant_has_a_unit_test(project):
    determinants = {node.name for node in project.manifest.nodes.values() if node.name.startswith("int_determinant_")}

    assert determinants
    assert determinants <= {test.model for test in project.manifest.unit_tests.values()}


def test_each_data_test_passes_on_no_rows_and_fails_on_bad_ones(project, built):
    nodes = project.manifest.nodes | project.manifest.sources
    compiled = project.invoke(["compile", *QUICKLY, "--select", "test_type:data"], project.manifest)
    tests = [result.node for result in compiled if result.node.resource_type == "test"]
    assert len(tests) == sum(node.resource_type == "test" for node in nodes.values())
    assert BAD_ROWS.keys() <= {test.name for test in tests}

    faults = []
    with connect(built) as connection:
        for test in tests:
            inputs = [nodes[unique_id] for unique_id in test.depends_on.nodes]
            examples = bad_examples(test, nodes)
            if not examples:
                faults.append(f"{test.name} needs an example in BAD_ROWS, or its kind in BAD_ROWS_BY_KIND.")
            with connection.transaction(force_rollback=True):
                query = with_empty_inputs(connection, test, inputs)
                if finds_rows(connection, query, {}):
                    faults.append(f"{test.name} fails on no rows.")
                faults += [
                    f"{test.name} misses {rows}." for rows in examples if not finds_rows(connection, query, rows)
                ]

    assert not faults, "\n".join(faults)


def bad_examples(test, nodes):
    kind = getattr(test, "test_metadata", None)
    if test.name in BAD_ROWS or kind is None or kind.name not in BAD_ROWS_BY_KIND:
        return BAD_ROWS.get(test.name, [])
    tested = nodes[test.attached_node or test.depends_on.nodes[-1]]  # A test of a source is attached to nothing.
    in_scope = dict.fromkeys(re.findall(r"(\w+) (?:<>|is not null)", test.config.where or ""), Some.VALUE)
    return [{tested.name: [in_scope | row for row in BAD_ROWS_BY_KIND[kind.name](**kind.kwargs)]}]


def with_empty_inputs(connection, test, inputs):
    """The test's SQL, reading an empty temporary table with the real columns in place of each input."""
    query = test.compiled_code
    ephemerals = {cte.id: cte.sql for cte in test.extra_ctes}
    for node in inputs:
        table = f"pg_temp.{node.name}"
        if node.unique_id in ephemerals:
            name = f"__dbt__cte__{node.name}"
            real = f"with {', '.join(ephemerals.values())} table {name}"
            query = query.replace(ephemerals[node.unique_id].strip(), f"{name} as (table {table})")
        else:
            real = f"table {node.relation_name}"
            query = query.replace(node.relation_name, table)
        assert table in query, f"{test.name} does not read {node.name}"
        connection.execute(f"create table {table} as {real} with no data")
    return query


def finds_rows(connection, query, example):
    with connection.transaction(force_rollback=True):
        for name, rows in example.items():
            for row in rows:
                insert(connection, name, row)
        return connection.execute(query).fetchone() is not None


def insert(connection, name, row):
    table = Identifier("pg_temp", name)
    if not row:
        connection.execute(SQL("insert into {} default values").format(table))
        return
    values = [typed(connection, name, column, value) for column, value in row.items()]
    columns, literals = SQL(", ").join(map(Identifier, row)), SQL(", ").join(map(Literal, values))
    connection.execute(SQL("insert into {} ({}) values ({})").format(table, columns, literals))


def typed(connection, name, column, value):
    if not isinstance(value, Some):
        return value
    query = "select atttypid::regtype::text from pg_attribute where attrelid = %s::regclass and attname = %s"
    (data_type,) = connection.execute(query, [f"pg_temp.{name}", column]).fetchone()
    return VALUES_BY_TYPE.get(data_type, NUMBERS_OR_TEXTS)[value.value]
