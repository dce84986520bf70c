"""Disputes refer to lines by id. It ends in the line's number and the charge's position, which never change."""

from rules.harness import given

POSITIONS = [
    *(("energy", timeslot) for timeslot in ("00D", "00N", "24H", "01D", "01N", "01P")),
    *((charge, None) for charge in ("standing", "capacity", "mic_surcharge", "power_factor", "vat")),
]


@given
def every_charge(s):
    s.site()
    energy = {timeslot: (10 * n, f"{n}.00") for n, (_, timeslot) in enumerate(POSITIONS[:6], 1)}
    amounts = {"standing": "7.00", "capacity": "8.00", "mic_surcharge": "9.00", "power_factor": "10.00"}
    s.bill(s.record(energy=energy, mic=50, max_kva=54, kvarh=100, vat="11.00", **amounts))


def test_each_duos_charge_keeps_its_id_quantity_and_amount(every_charge):
    invoice = every_charge.totals()["invoice_id"].hex[:20]
    lines = [every_charge.line(charge, timeslot) for charge, timeslot in POSITIONS]
    assert [line["line_id"].hex for line in lines] == [f"{invoice}00000002{n:04x}" for n in range(1, 12)]
    assert [line["invoiced_amount"] for line in lines] == list(range(1, 12))
    # Two days, the MIC, 54 - 50 kVA, 100 - 210 / 3 kVArh, and the net amount.
    assert [line["invoiced_quantity"] for line in lines] == [10, 20, 30, 40, 50, 60, 2, 50, 4, 30, 55]
