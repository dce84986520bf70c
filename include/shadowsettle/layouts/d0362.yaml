# EMR Settlement's Contracts for Difference backing data, from a draft of version 003.
# It has not been checked against a real file. docs/formats.md explains each entry.
reader: catalogue_flow
flow: D0362

groups:
  55I:
    name: invoice header
    at_least: 1
    at_most: 1
    fields:
      party_id: text
      invoice_number: text
      invoice_date: date
      payment_date: date
      invoice_total: number
  56I:
    name: levy
    fields:
      payment_type: text
      settlement_date: date
      settlement_code: text
      rate: number
      supplier_mwh: number
      excluded_mwh: number
      payment: number
      net_payment: {type: number, optional: true}
  57I:
    name: levy period
    parent: 56I
    fields:
      settlement_period: integer
      supplier_mwh: number
      excluded_mwh: number
  58I:
    name: reserve
    at_most: 1
    fields:
      obligation_period: text
      total_reserve: number
      supplier_reserve: number
      supplier_mwh: number
      total_mwh: number
      excluded_mwh: number
      total_excluded_mwh: number
      start_date: date
      end_date: date
  59I:
    name: reserve day
    parent: 58I
    at_least: 1
    fields:
      settlement_date: date
      settlement_code: text
      supplier_mwh: number
      total_mwh: number
      excluded_mwh: number
      total_excluded_mwh: number
  60I:
    name: quarter
    fields:
      obligation_period: text
      total_daily_contribution: number
      total_daily_adjustment: number
      quarterly_contribution: number
      supplier_mwh: number
      total_mwh: number
      excluded_mwh: number
      total_excluded_mwh: number
      green_mwh: number
      total_green_mwh: number
      non_generation_payments: number
      total_interest: number
      quarterly_adjustment: number
      previous_reserve_payment: {type: number, optional: true}
      interest_contribution: {type: number, since: 3}
      interest_adjustment: {type: number, since: 3}
  61I:
    name: contribution day
    parent: 60I
    fields:
      settlement_date: date
      settlement_code: text
      supplier_mwh: number
      total_mwh: number
      excluded_mwh: number
      total_excluded_mwh: number
      green_mwh: number
      total_green_mwh: number
      generator_payments: number
      reconciled_rate: number
      daily_contribution: number
      daily_adjustment: number
  62I:
    name: contribution period
    parent: 61I
    fields:
      settlement_period: integer
      supplier_mwh: number
      total_mwh: number
      excluded_mwh: number
      total_excluded_mwh: number
      green_mwh: number
      total_green_mwh: number
      generator_payments: number
  63I:
    name: generator
    parent: 61I
    fields:
      cfd_id: text
      net_payment: number
      compensatory_interest: {type: number, since: 3}
  64I:
    name: generator period
    parent: 63I
    fields:
      settlement_period: integer
      reference_price: number
      strike_price: number
      metered_mwh: number
      net_payment: number
  65I:
    name: mutualisation
    fields:
      default_amount: number
      due_date: date
      details: text
      mutualisation_type: text
      supplier_mwh: number
      total_mwh: number
      excluded_mwh: number
      total_excluded_mwh: number
      start_date: date
      end_date: date
      amount: number
  66I:
    name: interest
    fields:
      default_invoice_number: text
      default_invoice_date: date
      default_amount: number
      from_date: date
      to_date: date
      interest: number
  67I:
    name: interest rate
    parent: 66I
    at_least: 1
    fields:
      effective_date: date
      rate_percent: number
  76J:
    name: repayment
    fields:
      default_amount: number
      due_date: date
      mutualisation_amount: number
      payment_date: date
      recovered_amount: number
      repayment: number
  COCAA:
    name: operational refund
    code: COCAA  # a placeholder in the draft: put the code that your files have here
    fields:
      fiscal_year: text
      total_refund: number
      supplier_mwh: number
      total_mwh: number
      excluded_mwh: number
      total_excluded_mwh: number
      start_date: date
      end_date: date
      supplier_refund: number
