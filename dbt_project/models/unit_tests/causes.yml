unit_tests:
  - name: each_cause_is_found
    model: int_network_lines_judged
    description: |
      One line for each cause, with a tolerance of 0.01. Ours is 100 kWh at 0.10, which is 10.00.
      1 is an adjustment, 2 has an unknown tariff, 3 is a copy of an earlier line, 4 lacks some data and 5 is not yet billed.
      6 is over by the tolerance and no more. 7 credits 12.00 where 10.00 was billed. 8 bills some days again.
      9 bills 120 kWh. 10 says that 100 x 0.10 is 11.00. 11 bills at 0.12.
    given:
      - &tolerance
        input: ref('stg_ops__build')
        rows: [{tolerance: 0.01}]
      - input: ref('int_lines_selected')
        format: csv
        rows: |
          line_id,charge_code,state,invoiced_quantity,invoiced_rate,invoiced_amount
          1,energy,adjustment,,,5.00
          2,energy,normal,100,0.10,10.00
          3,energy,normal,100,0.10,10.00
          4,energy,normal,100,0.10,10.00
          5,energy,normal,,,
          6,energy,normal,100,0.10,10.01
          7,energy,cancellation,-100,0.12,-12.00
          8,energy,normal,100,0.10,10.00
          9,energy,normal,120,0.10,12.00
          10,energy,normal,100,0.10,11.00
          11,energy,normal,100,0.12,12.00
      - input: ref('int_lines_shadowed')
        format: csv
        rows: |
          line_id,status,fault,shadow_quantity,shadow_amount
          1,ok,,,5.00
          2,,{unknown_tariff},,
          3,ok,,0,0.00
          4,partial,,50,5.00
          5,ok,,100,10.00
          6,ok,,100,10.00
          7,ok,,-100,-10.00
          8,ok,,60,6.00
          9,ok,,100,10.00
          10,ok,,100,10.00
          11,ok,,100,10.00
      - input: ref('int_lines_repeated')
        rows:
          - {line_id: 3, is_duplicate: true}
          - {line_id: 8, is_duplicate: false}
      - &no_vat
        input: ref('int_vat_priced')
        rows: []
    expect:
      format: csv
      rows: |
        line_id,cause,variance
        1,passed_through,0.00
        2,not_settled,
        3,duplicate,10.00
        4,missing_data,
        5,estimate,
        6,match,0.01
        7,cancellation,-2.00
        8,overlap,4.00
        9,quantity,2.00
        10,arithmetic,1.00
        11,rate,2.00

  - name: the_first_cause_that_applies_wins
    model: int_network_lines_judged
    description: |
      Each line fits two causes that are neighbours in the order, and gets the earlier.
      1 is an adjustment with an unknown tariff. 2 has one too, and is a copy. 3 is a copy and lacks data. 4 lacks data and is
      not yet billed. 5 is a cancellation of the right amount. 6 is a wrong cancellation of repeated days.
      7 repeats days and bills 120 kWh for 100. 8 bills 120 kWh for 100, and says that 120 x 0.10 is 13.00.
      9 bills at 0.12 for 0.10, and says that 100 x 0.12 is 13.00.
    given:
      - *tolerance
      - *no_vat
      - input: ref('int_lines_selected')
        format: csv
        rows: |
          line_id,charge_code,state,invoiced_quantity,invoiced_rate,invoiced_amount
          1,energy,adjustment,,,5.00
          2,energy,normal,100,0.10,10.00
          3,energy,normal,100,0.10,10.00
          4,energy,normal,,,
          5,energy,cancellation,-100,0.10,-10.00
          6,energy,cancellation,-100,0.12,-12.00
          7,energy,normal,120,0.10,12.00
          8,energy,normal,120,0.10,13.00
          9,energy,normal,100,0.12,13.00
      - input: ref('int_lines_shadowed')
        format: csv
        rows: |
          line_id,status,fault,shadow_quantity,shadow_amount
          1,,{unknown_tariff},,
          2,,{unknown_tariff},,
          3,missing,,,
          4,missing,,,
          5,ok,,-100,-10.00
          6,ok,,-100,-10.00
          7,ok,,100,10.00
          8,ok,,100,10.00
          9,ok,,100,10.00
      - input: ref('int_lines_repeated')
        rows:
          - {line_id: 2, is_duplicate: true}
          - {line_id: 3, is_duplicate: true}
          - {line_id: 6, is_duplicate: false}
          - {line_id: 7, is_duplicate: false}
    expect:
      format: csv
      rows: |
        line_id,cause
        1,passed_through
        2,not_settled
        3,duplicate
        4,missing_data
        5,match
        6,cancellation
        7,overlap
        8,quantity
        9,arithmetic

  - name: quantities_are_compared_in_the_unit_of_the_bill
    model: int_network_lines_judged
    description: |
      Ours is 0.1 MWh at 100, which is 10.00. Line 1 bills 100 kWh, the same energy, so its rate is to blame.
      Line 2 bills 100.002 kWh, which is more than 0.001 out.
    given:
      - *tolerance
      - *no_vat
      - input: ref('int_lines_selected')
        format: csv
        rows: |
          line_id,charge_code,state,is_quantity_in_kwh,invoiced_quantity,invoiced_rate,invoiced_amount
          1,energy,normal,true,100,0.12,12.00
          2,energy,normal,true,100.002,0.12,12.00
      - input: ref('int_lines_shadowed')
        format: csv
        rows: |
          line_id,status,unit_scale,shadow_quantity,shadow_amount
          1,ok,0.001,0.1,10.00
          2,ok,0.001,0.1,10.00
      - input: ref('int_lines_repeated')
        rows: []
    expect:
      rows:
        - {line_id: 1, cause: rate}
        - {line_id: 2, cause: quantity}
