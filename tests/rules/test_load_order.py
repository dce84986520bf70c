"""Random files give the same marts whether they are loaded at once, or shuffled and in steps.

SHADOWSETTLE_TEST_SEEDS=20 tries twenty sets of files in place of one.
"""

import os
import random
from collections import Counter

import pytest

from databases import fresh_settings
from rules.harness import describe_the_supplier, read_marts
from rules.scenario import Delivery, Scenario, factor, nov, register
from shadowsettle.landing.steps import land
from shadowsettle.warehouse.build import settle

SEEDS = range(int(os.environ.get("SHADOWSETTLE_TEST_SEEDS", "1")))
METER_POINTS = 40
STEPS = 3
REGISTER_IDS = ("file_id", "build_id")


def period_meter(s, chance):
    recipient = chance.choice(["S90", "S90", "N90"])
    place = {"jurisdiction": "NI", "supplier_unit": "SU_500901"} if recipient == "N90" else {}
    s.period_site(valid_from=nov(chance.choice([-9, -9, 2, 5])), **place)
    for _ in range(chance.randint(3, 9)):
        # Few references, days and stamps, so that messages often collide.
        message = {"ref": chance.choice("ABC"), "sent": chance.randint(1, 4), "recipient": recipient}
        after, day = sorted(chance.sample([0, 2, 4, 8, 12], 2))
        kind = chance.choice(["300", "300", "300", "300S", "305", "310", "320", "300W", "300W", "320W"])
        if kind.endswith("W"):
            s.withdraw(kind=kind, **message)
        elif kind == "320":
            s.read(after or 2, register(None), kind=kind, **message)
        else:
            slots = chance.choice([["24H"], ["24H"], ["00D", "00N"], ["24H", "00D"]])
            factors = [factor(slot, after + 1, actual=chance.randint(1, 9000)) for slot in slots]
            factors += [factor(slot, day + 1, estimated=chance.randint(1, 9000)) for slot in slots]
            registers = [register(chance.randint(1, 500), after, slot) for slot in slots]
            s.read(day, *registers, kind=kind, factors=factors, **message)
    return {"metering": "period", **place}


def interval_meter(s, chance):
    s.site(valid_from=nov(chance.choice([-9, 3])))
    s.rate("energy", "0.10", "kWh")
    for _ in range(chance.randint(0, 5)):
        stamp = f"2023-11-0{chance.randint(5, 6)}T06:00:00"
        s.intervals(str(nov(chance.randint(1, 4))), chance.randint(1, 9), stamp=stamp, version=chance.randint(1, 2))
    if chance.random() < 0.3:
        s.download((f"0{chance.randint(1, 4)}-11-2023 10:00", chance.randint(1, 9)))
    for day in chance.sample(range(1, 13), chance.randint(0, 4)):
        reading = day * 100 + chance.randint(0, 99)
        if chance.random() < 0.5:
            s.read(day, register(None, reading=reading), kind="345")
        else:
            s.daily_download((day, reading))
    return {}


def bills(s, chance):
    for bill in range(1, chance.randint(2, 4)):
        first, last = chance.choice([(1, 4), (1, 4), (3, 8), (5, 8), (1, 12)])
        if bill > 1 and chance.random() < 0.3:
            credit = s.record(energy={"24H": (-100, "-10.00")}, kind="2S", cancels=(1, 2))
            s.bill(credit, bill=bill)
        else:
            s.energy_bill(first, last, *chance.choice([["24H"], ["24H"], ["00D", "00N"]]), bill=bill)


def write_files(folder, chance):
    """The files, and for each corrected table its two files in their order."""
    originals, corrections = Delivery(), Delivery()
    describe_the_supplier(Scenario(0, [originals]))
    for number in range(1, METER_POINTS + 1):
        s = Scenario(number, [originals, corrections])
        columns = chance.choice([period_meter, period_meter, interval_meter])(s, chance)
        bills(s, chance)
        s.later()
        if chance.random() < 0.4:
            s.meter_point(**columns, valid_from=nov(-20), valid_to=chance.choice(["", nov(7)]))
        if chance.random() < 0.4:
            s.rate("energy", "0.17", "kWh", valid_from=nov(chance.randint(1, 9)))
    corrections.tables = {f"z_{name}": rows for name, rows in corrections.tables.items()}
    first, second = originals.write(folder / "originals"), corrections.write(folder / "corrections")
    return first + second, [(folder / "originals" / path.name.removeprefix("z_"), path) for path in second]


def settled(server_url, home, steps):
    with fresh_settings(server_url, home) as settings:
        for paths in steps:
            land(settings, paths)
            settle(settings)
        return read_marts(settings)


def comparable(rows):
    return Counter(
        tuple(
            (column, repr(value) if isinstance(value, list | dict) else value)
            for column, value in row.items()
            if not column.endswith(("_at", *REGISTER_IDS))
        )
        for row in rows
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_any_order_in_several_steps_gives_the_marts_of_one_load(server_url, tmp_path, seed):
    chance = random.Random(seed)
    paths, corrected = write_files(tmp_path, chance)
    step_of = {path: chance.randrange(STEPS) for path in paths}
    for original, correction in corrected:
        step_of[original], step_of[correction] = sorted((step_of[original], step_of[correction]))
    if seed % 2 == 0:
        # While a table is absent every message is an exception, and the steps before it test little else.
        step_of |= {path: 0 for path in paths if path.parent.name == "originals" and not path.stem[-1].isdigit()}
    steps = [[path for path in paths if step_of[path] == step] for step in range(STEPS)]

    at_once = settled(server_url, tmp_path / "at_once", [paths])
    in_steps = settled(server_url, tmp_path / "in_steps", steps)

    assert {row["state"] for row in at_once["files"]} == {"loaded"}
    assert {row["status"] for row in at_once["meter_reads"]} == {"live", "superseded", "withdrawn"}
    assert {row["determinant_status"] for row in at_once["invoice_variances"]} >= {"ok", "partial", "missing"}
    assert in_steps.keys() == at_once.keys()
    differences = {}
    for mart in at_once:
        expected, found = comparable(at_once[mart]), comparable(in_steps[mart])
        if expected != found:
            differences[mart] = {"at once": list(expected - found)[:2], "in steps": list(found - expected)[:2]}
    assert not differences, str(differences)
