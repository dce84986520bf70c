models:
  - name: stg_emr__cfd_mutualisations
    description: >
      One row per 65I record of a D0362: the supplier's share of a CfD payment on which another supplier defaulted.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_emr__cm_days
    description: >
      One row per 73I, 76I or 82I record of a D0364: a day's demand at one settlement run, behind a Capacity Market
      charge.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_emr__cm_mutualisations
    description: >
      One row per 81I record of a D0364: the supplier's share of a Capacity Market charge on which another supplier
      defaulted.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_emr__cm_periods
    description: >
      One row per 74I, 77I or 83I record of a D0364: the demand in one half-hour of a Capacity Market day.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_emr__contribution_days
    description: >
      One row per 61I record of a D0362: the supplier's contribution to one day's payments to CfD generators.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_emr__contribution_periods
    description: >
      One row per 62I record of a D0362: the demand and the payments to generators in one half-hour of a contribution
      day.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_emr__forecasts
    description: >
      One row per 46L or 47L record of a D0364: forecast demand, which stands behind a charge until actual demand is
      known.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_emr__generator_periods
    description: >
      One row per 64I record of a D0362: one CfD generator's prices, output and payment in one half-hour.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_emr__generators
    description: >
      One row per 63I record of a D0362: what one CfD generator was paid for one day.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_emr__interest_charges
    description: >
      One row per 66I or 84I record: the interest charged on a CfD or Capacity Market invoice that was paid late.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_emr__interest_rates
    description: >
      One row per 67I or 85I record: a rate that an interest charge uses, and the date from which it applies.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_emr__invoice_headers
    description: >
      One row per 55I or 71I record: the number, dates and total of a CfD or Capacity Market invoice.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_emr__invoices
    description: One row per file of GB backing data, with the invoice that its first header names.
    data_tests:
      - grain: {arguments: {columns: [file_id]}, config: {tags: thorough}}

  - name: stg_emr__levy_days
    description: >
      One row per 56I record of a D0362: a day's interim or operational levy at one settlement run.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_emr__levy_periods
    description: >
      One row per 57I record of a D0362: the supplier's demand in one half-hour of a levy day.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_emr__levy_refunds
    description: >
      One row per 75J record of a D0364: the supplier's share of a year's refund of the settlement costs levy.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_emr__mutualisation_credits
    description: >
      One row per 48L record of a D0364: the supplier's share of a month's mutualisation payments that are given back.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_emr__operational_refunds
    description: >
      One row per COCAA record of a D0362: the supplier's share of a year's refund of the operational levy.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_emr__quarters
    description: >
      One row per 60I record of a D0362: the reconciliation of a quarter's CfD contributions, with the reserve that is
      returned.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_emr__repayments
    description: >
      One row per 76J record of a D0362: the supplier's share of a mutualised default that has since been recovered.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_emr__reserve_days
    description: >
      One row per 59I record of a D0362: the demand on one of the days by which a reserve payment is shared out.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_emr__reserves
    description: >
      One row per 58I record of a D0362: the supplier's share of a quarter's total reserve amount.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_emr__residuals
    description: >
      One row per 78I record of a D0364: the supplier's share of the penalties left over at the end of a delivery year.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_emr__scale_backs
    description: >
      One row per 49L record of a D0364: the cut in a credit when less money was received than is payable.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_emr__settlement_levies
    description: >
      One row per 72I record of a D0364: the supplier's share of a month's settlement costs levy.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_emr__supplier_charges
    description: >
      One row per 75I record of a D0364: the supplier's share of a month's capacity payments.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}
