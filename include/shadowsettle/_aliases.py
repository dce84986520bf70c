"""Keeps the import path of each released module that has moved. Both paths give the very same module."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

# The released path, and the present one. Both are within this package.
MOVED = {
    "readers.aggregate_messages": "readers.formats.aggregate_messages",
    "readers.aggregate_rows": "readers.formats.aggregate_rows",
    "readers.billed_period": "readers.formats.billed_period",
    "readers.catalogue_flow": "readers.flows.catalogue_flow",
    "readers.cells": "readers.values.cells",
    "readers.channels": "readers.formats.channels",
    "readers.dates": "readers.values.dates",
    "readers.day_order": "readers.tables.day_order",
    "readers.error_cells": "readers.tables.error_cells",
    "readers.flow_envelope": "readers.flows.flow_envelope",
    "readers.flow_fields": "readers.flows.flow_fields",
    "readers.flow_nesting": "readers.flows.flow_nesting",
    "readers.hdf": "readers.formats.hdf",
    "readers.hdf_daily": "readers.formats.hdf_daily",
    "readers.headings": "readers.tables.headings",
    "readers.imbalance_prices": "readers.formats.imbalance_prices",
    "readers.interval_messages": "readers.formats.interval_messages",
    "readers.load_profiles": "readers.formats.load_profiles",
    "readers.local_time": "readers.values.local_time",
    "readers.message_shapes": "readers.formats.message_shapes",
    "readers.ni_aggregates": "readers.formats.ni_aggregates",
    "readers.ni_uos": "readers.formats.ni_uos",
    "readers.numbers": "readers.values.numbers",
    "readers.read_messages": "readers.formats.read_messages",
    "readers.read_rows": "readers.formats.read_rows",
    "readers.records": "readers.formats.records",
    "readers.reference_table": "readers.formats.reference_table",
    "readers.roi_duos": "readers.formats.roi_duos",
    "readers.roi_tuos": "readers.formats.roi_tuos",
    "readers.scratch": "readers.formats.scratch",
    "readers.sheet_misfits": "readers.tables.sheet_misfits",
    "readers.sheets": "readers.tables.sheets",
    "readers.typed_rows": "readers.tables.typed_rows",
    "readers.workbook_check": "readers.tables.workbook_check",
    "readers.workbook_trial": "readers.tables.workbook_trial",
    "readers.xml_document": "readers.xml.xml_document",
    "readers.xml_misfits": "readers.xml.xml_misfits",
    "readers.xml_stream": "readers.xml.xml_stream",
    "readers.xml_values": "readers.xml.xml_values",
    "warehouse.bank_holidays": "warehouse.builds.bank_holidays",
    "warehouse.build": "warehouse.builds.build",
    "warehouse.build_record": "warehouse.builds.build_record",
    "warehouse.connection": "warehouse.database.connection",
    "warehouse.copy": "warehouse.database.copy",
    "warehouse.dbt": "warehouse.project.dbt",
    "warehouse.embedded": "warehouse.database.embedded",
    "warehouse.embedded_programs": "warehouse.database.embedded_programs",
    "warehouse.export": "warehouse.results.export",
    "warehouse.installations": "warehouse.database.installations",
    "warehouse.lineage": "warehouse.project.lineage",
    "warehouse.model_run": "warehouse.builds.model_run",
    "warehouse.month_end": "warehouse.results.month_end",
    "warehouse.packing": "warehouse.database.packing",
    "warehouse.parse_cache": "warehouse.project.parse_cache",
    "warehouse.publish": "warehouse.builds.publish",
    "warehouse.reader": "warehouse.database.reader",
    "warehouse.scope": "warehouse.builds.scope",
    "warehouse.selection": "warehouse.project.selection",
    "warehouse.snapshots": "warehouse.builds.snapshots",
}
PREFIX = "shadowsettle."


class Aliases(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name.startswith(PREFIX) and name.removeprefix(PREFIX) in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        """An import gives whatever is then in sys.modules, so the real module takes the empty one's place."""
        sys.modules[module.__name__] = import_module(PREFIX + MOVED[module.__name__.removeprefix(PREFIX)])


def install() -> None:
    sys.meta_path.append(Aliases())
