# EMR Settlement's Capacity Market backing data, from a draft of version 004.
# It has not been checked against a real file. docs/formats.md explains each entry.
reader: catalogue_flow
flow: D0364

groups:
  71I:
    name: invoice header
    at_least: 1
    at_most: 1
    fields:
      party_id: text
      invoice_number: text
      invoice_date: date
      payment_date: date
      invoice_total: number
  72I:
    name: settlement costs levy
    fields:
      month_id: text
      settlement_cost: number
      supplier_mwh: number
      total_mwh: number
      start_date: date
      end_date: date
      levy: number
      net_payment: number
  73I:
    name: levy day
    parent: 72I
    fields:
      settlement_date: date
      settlement_code: text
      supplier_mwh: number
      total_mwh: number
  74I:
    name: levy period
    parent: 73I
    fields:
      settlement_period: integer
      supplier_mwh: number
      total_mwh: number
  75I:
    name: supplier charge
    fields:
      month_id: text
      capacity_payments: number
      supplier_mwh: number
      total_mwh: number
      start_date: date
      end_date: date
      charge: number
      net_payment: number
  76I:
    name: charge day
    parent: 75I
    fields:
      settlement_date: date
      settlement_code: text
      supplier_mwh: number
      total_mwh: number
  77I:
    name: charge period
    parent: 76I
    fields:
      settlement_period: integer
      supplier_mwh: number
      total_mwh: number
  46L:
    name: charge forecast
    parent: 75I
    fields:
      month_id: text
      supplier_mwh: number
      total_mwh: number
  81I:
    name: mutualisation
    fields:
      default_amount: number
      due_date: date
      supplier_mwh: number
      total_mwh: number
      start_date: date
      end_date: date
      amount: number
  82I:
    name: mutualisation day
    parent: 81I
    fields:
      settlement_date: date
      settlement_code: text
      supplier_mwh: number
      total_mwh: number
  83I:
    name: mutualisation period
    parent: 82I
    fields:
      settlement_period: integer
      supplier_mwh: number
      total_mwh: number
  47L:
    name: mutualisation forecast
    parent: 81I
    fields:
      month_id: text
      supplier_mwh: number
      total_mwh: number
  78I:
    name: penalty residual
    fields:
      delivery_year: text
      over_delivery_payments: number
      under_delivery_payments: number
      total_residual: number
      supplier_paid: number
      all_paid: number
      supplier_residual: number
      net_payment: number
  48L:
    name: mutualisation credit
    fields:
      month_id: text
      total_credit: number
      supplier_paid: number
      all_paid: number
      supplier_credit: number
      net_payment: number
  84I:
    name: interest
    fields:
      default_invoice_number: text
      default_invoice_date: date
      default_amount: number
      from_date: date
      to_date: date
      interest: number
  85I:
    name: interest rate
    parent: 84I
    at_least: 1
    fields:
      effective_date: date
      rate_percent: number
  75J:
    name: levy refund
    at_most: 1
    fields:
      levy_year: text
      total_refund: number
      supplier_paid: number
      all_paid: number
      supplier_refund: number
  49L:
    name: scale-back
    at_most: 1
    fields:
      total_received: number
      total_payable: number
      original_total: number
      reduction: number
      total_invoiced: {type: number, since: 4}
