"""Writes all of the made-up supplier's files. Each family of files is one module, and one call here."""

from pathlib import Path

from shadowsettle.demo._registrations import write_registrations
from shadowsettle.demo.aggregates import write_aggregates
from shadowsettle.demo.duos_bills import write_duos_bills
from shadowsettle.demo.emr_bills import write_emr_bills
from shadowsettle.demo.entered_invoices import write_entered_invoices
from shadowsettle.demo.interval_data import write_interval_data
from shadowsettle.demo.load_profiles import write_load_profiles
from shadowsettle.demo.net_demand import write_loss_factors
from shadowsettle.demo.northern_bills import write_northern_bills
from shadowsettle.demo.planted import PlantedError
from shadowsettle.demo.portfolio import Portfolio, write_portfolio
from shadowsettle.demo.rates import write_rates
from shadowsettle.demo.reads import write_reads
from shadowsettle.demo.sem_bills import write_sem_bills
from shadowsettle.demo.tuos_bill import write_tuos_bill
from shadowsettle.errors import UsageError


def write_files(folder: Path, scale: int = 1, seed: int = 1) -> list[PlantedError]:
    """Write October 2026 for `scale` sets of sites, and return what a check of the bills should find.

    The same scale and seed give the same bytes.
    """
    if scale < 1:
        raise UsageError(f"The demo's scale must be 1 or more, not {scale}.")
    folder.mkdir(parents=True, exist_ok=True)
    portfolio = Portfolio(scale, seed)
    write_portfolio(folder, portfolio)
    write_registrations(folder, portfolio)
    write_rates(folder)
    write_interval_data(folder, portfolio)
    write_reads(folder, portfolio)
    write_loss_factors(folder)
    write_load_profiles(folder)
    write_aggregates(folder, portfolio)
    write_sem_bills(folder, portfolio)
    writers = (write_duos_bills, write_tuos_bill, write_northern_bills, write_entered_invoices)
    return [error for write in writers for error in write(folder, portfolio)] + write_emr_bills(folder, seed)
