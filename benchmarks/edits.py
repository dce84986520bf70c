"""Times the build after an edit to the rules, on a smart-meter day and a DUoS bill, against a full build."""

import argparse
import shutil
import textwrap
from pathlib import Path

import duos_bill
import smart_meters
from harness import Home, at_most, fresh_home, report
from smart_day import DAY, PLANTED_KWH

RULES = Path(__file__).parents[1] / "dbt_project"
METERS_A_BILLED_SITE = 10
CHARGES = "from marts.invoice_variances where charge <> 'vat'"
SHADOW_CENTS = f"select round(100 * sum(shadow_amount)) {CHARGES}"
# The billed sites have no load profile, so the day is partial and the mart of variances gives none.
VARIANCE_KWH = f"""
    select round(1000 * sum(internal_interval_mwh - operator_interval_mwh)) from marts.net_demand
    where settlement_date = '{DAY}' and statement = 'initial'
"""


def load_history(home: Home, size: int) -> None:
    sites = [duos_bill.Site(size + number, size) for number in range(size // METERS_A_BILLED_SITE)]
    home.run("load", duos_bill.write_portfolio(home.scratch / "sites", sites))
    home.run("load", smart_meters.write_portfolio(home.scratch / "portfolio", size))
    day = smart_meters.write_day(home.scratch / "day", size, DAY)
    smart_meters.write_operator_figures(day, size, DAY, too_high_by_kwh=PLANTED_KWH)
    with_reads = sites[duos_bill.interval_count(len(sites)) :]
    home.run("run", day, duos_bill.write_bill(home.scratch / "duos.csv", with_reads))


def time_edit(home: Home, rules: Path, model: str, old: str, new: str) -> tuple[float, list[str]]:
    """Gives the seconds that `run` then took, and the models that it ran, other than staging's views."""
    path = next(rules.rglob(f"{model}.sql"))
    text = path.read_text()
    if old not in text:
        raise SystemExit(f"{path.name} no longer has {old!r} to edit.")
    path.write_text(text.replace(old, new, 1))
    compiled = home.path / "dbt" / "marts" / "target" / "run"
    shutil.rmtree(compiled, ignore_errors=True)
    seconds = home.run("run")
    models = {each.stem for each in (rules / "models").rglob("*.sql")}
    ran = {each.stem for each in compiled.rglob("*.sql") if each.is_file()} & models
    return seconds, sorted(name for name in ran if not name.startswith("stg_"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("size", type=int, nargs="?", default=120_000, help="meter points (default: %(default)s)")
    size = parser.parse_args().size
    with fresh_home() as home:
        rules = shutil.copytree(RULES, home.scratch / "rules")
        home.set("dbt_project_dir", rules)
        load_history(home, size)
        full_seconds = home.run("run", "--full")
        cents = home.count(SHADOW_CENTS)
        charges = home.count(f"select count(shadow_amount) {CHARGES}")

        comment = time_edit(home, rules, "int_interval_versions", "select", "-- A comment.\nselect")
        diagnostic = time_edit(home, rules, "mic_reviews", "(1 + (sites.settings", "(1.01 + (sites.settings")
        rule = time_edit(home, rules, "int_pricings_totalled", "round_money('amount')", "round_money('(amount + 1)')")
        duos_bill.check(home, "Cents, with a euro more on each charge", SHADOW_CENTS, cents + 100 * charges)
        duos_bill.check(home, "The day's variance in kWh", VARIANCE_KWH, -int(PLANTED_KWH))
    report(
        {
            "history": f"{size:,} meter points' day, and a bill of {charges:,} charges",
            "full build": f"{full_seconds:.1f} s",
            "changed comment": f"{comment[0]:.1f} s, {len(comment[1])} models",
            "edited diagnostic mart": f"{at_most(diagnostic[0], 20, 's')}, {len(diagnostic[1])} models",
            "edited pricing rule": f"{rule[0]:.1f} s, {len(rule[1])} models",
        }
    )
    for edit, (_, models) in {"the comment": comment, "the mart": diagnostic, "the pricing rule": rule}.items():
        print(textwrap.fill(f"Run for {edit}: {', '.join(models) or 'none'}", 120, subsequent_indent="  "))


if __name__ == "__main__":
    main()
