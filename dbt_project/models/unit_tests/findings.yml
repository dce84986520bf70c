unit_tests:
  - name: a_bill_beyond_its_bounds_is_wrong_by_at_least_the_distance
    model: int_lines_weighed
    description: |
      Each line has a gap, and should cost from 10.00 to 30.00. The tolerance is 0.01.
      1 is 70.00 above, and 2 is 6.00 below. 3 is inside, 4 is above by the tolerance, 5 has no high and 6 is cancelled.
      7 is 70.00 above, and half of its days were not ours: of that 50.00, only the other 30.00 is left to query.
    given:
      - input: ref('stg_ops__build')
        rows: [{tolerance: 0.01}]
      - input: ref('int_lines_questioned')
        format: sql
        rows: |
          select
              lpad(line::text, 32, '0')::uuid as line_id, null::uuid as record_id, null::uuid as invoice_id,
              '' as account, '' as tariff, '' as timeslot, false as is_vat, line = 6 as is_cancelled,
              date '2023-11-01' as period_start, date '2023-11-10' as period_end,
              'missing_data' as cause, 'missing_data' as reason, null::numeric as variance,
              billed as invoiced_amount, 10.00 as shadow_low_amount, high as shadow_high_amount,
              null::numeric as division_query_amount, null::numeric as reading_amount,
              null::text as our_tariffs, null::datemultirange as wrong_tariff_days,
              10.00 as shadow_amount, null::uuid as read_set_id, null::boolean as is_within_excess,
              null::numeric as billed_supported_amount, null::numeric as our_supported_amount,
              null::numeric as billed_tariff_amount, null::numeric as our_tariff_amount
          from (
              values (1, 100.00, 30.00), (2, 4.00, 30.00), (3, 20.00, 30.00), (4, 30.01, 30.00), (5, 100.00, null),
              (6, 100.00, 30.00), (7, 100.00, 30.00)
          ) as lines (line, billed, high)
      - input: ref('int_line_days')
        rows: [{line_id: 7, is_supplied: false, run_start: 2023-11-06, run_end: 2023-11-10}]
      - {input: ref('int_invoices'), rows: []}
      - {input: ref('int_rates'), rows: []}
    expect:
      format: csv
      rows: |
        line_id,charge_amount,unsupplied_amount
        1,70.00,
        2,-6.00,
        3,,
        4,,
        5,,
        6,,
        7,70.00,30.00
