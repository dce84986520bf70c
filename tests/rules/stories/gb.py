"""What may happen to a story's GB invoices. Each event brings the invoices that it is about."""

from decimal import Decimal

from rules.flows import levy

CODES = {7: "II", 8: "SF"}  # by invoice


def levy_invoice(s, bill, demand):
    gross = Decimal(demand) * 5
    day = s.day.replace("-", "")
    s.cfd(levy(CODES[bill], demand, gross, gross if bill == 7 else s.figure(), day=day), bill=bill, total=s.figure())


def gb_run_billed(s):
    steps = [0, s.step]
    s.chance.shuffle(steps)
    for bill, step in zip(CODES, steps, strict=True):
        with s.during(step):
            levy_invoice(s, bill, s.figure())


def gb_invoices_sent_again(s):
    """Only the file differs for the Capacity Market. The levy may change too."""
    demand = s.figure()
    for step in (0, s.step):
        with s.during(step):
            levy_invoice(s, 7, s.figure() if s.sometimes() else demand)
            s.cm("72I|202402|7382000|12|1000|20231101|20240229|7382.00|7382.00", bill=9, total=s.figure())


def gb_demand_or_rate_sent(s):
    with s.during(0):
        levy_invoice(s, 7, s.figure())
    if s.sometimes():
        s.rate("interim_levy", s.figure(), "MWh", scheme="GB_CFD", tariff="", **s.supplied)
    else:
        s.demand(s.day, "II", s.figure(), numbers=range(1, 47 if s.day == "2023-03-26" else 49))


EVENTS = [gb_run_billed, gb_invoices_sent_again, gb_demand_or_rate_sent]
