unit_tests:
  - name: a_line_is_cancelled_once_and_the_latest_goes_first
    model: int_cancellations
    description: |
      January is billed on invoice a (10.00) and again on b (12.00). The credit on c cancels the later bill, and the
      one on d the earlier. The one on e finds nothing left, and February's bill is not its to take.
    given:
      - &one_account
        input: ref('int_accounts_touched')
        rows: [{account: A}]
      - input: ref('int_sheet_lines')
        format: csv
        rows: |
          line_id,invoice_order,state,period_start,period_end,invoiced_amount,scheme,account,serial_number,charge_code,timeslot
          1,a,normal,2024-01-01,2024-01-31,10.00,ROI_DUOS,A,M1,energy,24H
          2,b,normal,2024-01-01,2024-01-31,12.00,ROI_DUOS,A,M1,energy,24H
          3,b,normal,2024-02-01,2024-02-29,9.00,ROI_DUOS,A,M1,energy,24H
          4,c,cancellation,2024-01-01,2024-01-31,-12.00,ROI_DUOS,A,M1,energy,24H
          5,d,cancellation,2024-01-01,2024-01-31,-10.00,ROI_DUOS,A,M1,energy,24H
          6,e,cancellation,2024-01-01,2024-01-31,-10.00,ROI_DUOS,A,M1,energy,24H
    expect:
      rows:
        - {line_id: 4, cancelled_line_id: 2, cancelled_amount: 12}
        - {line_id: 5, cancelled_line_id: 1, cancelled_amount: 10}

  - name: a_cancellation_that_names_an_item_cancels_that_item
    model: int_cancellations
    description: |
      Line 4 names item 7, which invoices a and b both have. It cancels a's, whose days are its own, although b's
      item 8 is later and has those days too.
    given:
      - *one_account
      - input: ref('int_sheet_lines')
        format: csv
        rows: |
          line_id,invoice_order,state,item_number,cancelled_item_number,period_start,period_end,scheme,account,serial_number,charge_code,timeslot
          1,a,normal,7,,2024-01-01,2024-01-31,ROI_DUOS,A,M1,energy,24H
          2,b,normal,7,,2024-02-01,2024-02-29,ROI_DUOS,A,M1,energy,24H
          3,b,normal,8,,2024-01-01,2024-01-31,ROI_DUOS,A,M1,energy,24H
          4,c,cancellation,1,7,2024-01-01,2024-01-31,ROI_DUOS,A,M1,energy,24H
    expect:
      rows:
        - {line_id: 4, cancelled_line_id: 1}

  - name: only_a_northern_bill_cancels_its_own_lines
    model: int_cancellations
    description: A Northern and a Southern invoice each bill January and then credit it. Only the Northern lines pair.
    given:
      - *one_account
      - input: ref('int_sheet_lines')
        format: csv
        rows: |
          line_id,invoice_id,invoice_order,scheme,state,period_start,period_end,account,serial_number,charge_code,timeslot
          1,1,a,NI_DUOS,normal,2024-01-01,2024-01-31,A,M1,energy,24H
          2,1,a,NI_DUOS,cancellation,2024-01-01,2024-01-31,A,M1,energy,24H
          3,2,a,ROI_DUOS,normal,2024-01-01,2024-01-31,A,M1,energy,24H
          4,2,a,ROI_DUOS,cancellation,2024-01-01,2024-01-31,A,M1,energy,24H
    expect:
      rows:
        - {line_id: 2, cancelled_line_id: 1}
