models:
  - name: credits
    description: >
      One row per piece of loose money: an invoice's adjustments, or its cancellations that cancel nothing, for one
      account and span of days. Amounts are as billed, so a credit is negative and a debit is positive.
    config: {contract: {enforced: true}}
    data_tests:
      - grain: {arguments: {columns: [credit_id]}}
    columns:
      - {name: credit_id, data_type: uuid, description: "The same in every build. The query on a debit has it as its finding_id."}
      - {name: scheme, data_type: text, description: '{{ doc("scheme") }}'}
      - {name: sender, data_type: text, description: '{{ doc("sender") }}'}
      - {name: participant, data_type: text, description: '{{ doc("participant") }}'}
      - {name: invoice_number, data_type: text, description: '{{ doc("invoice_number") }}'}
      - {name: invoice_date, data_type: date, description: '{{ doc("invoice_date") }}'}
      - {name: line_number, data_type: integer, description: "Its first line in the file."}
      - {name: account, data_type: text, description: "The MPRN or supplier unit, where the bill names one."}
      - {name: period_start, data_type: date, description: '{{ doc("period_start") }}'}
      - {name: period_end, data_type: date, description: '{{ doc("period_end") }}'}
      - name: kind
        data_type: text
        description: >
          adjustment, second_cancellation, or unpaired_cancellation where the line that it names is not loaded. Only a
          person can match the last. A resettlement is the part of a SEM invoice that puts right an earlier one's total.
      - {name: currency, data_type: text, description: '{{ doc("currency") }}'}
      - {name: net_amount, data_type: numeric, description: "What was billed, before VAT."}
      - {name: vat_amount, data_type: numeric, description: "The VAT on it. Null where the bill states none."}
      - {name: amount, data_type: numeric, description: "Net plus any VAT. The next four columns add up to it."}
      - {name: netted_amount, data_type: numeric, description: "The part that debits or credits for the same days cancel out, or a credit matched to it."}
      - {name: allocated_amount, data_type: numeric, description: "The part that went to findings."}
      - {name: rounding_amount, data_type: numeric, description: "The cents by which VAT's rounding made it miss what it settled."}
      - {name: left_amount, data_type: numeric, description: "What is left for a person to match."}
      - {name: invoice_id, data_type: uuid, description: '{{ doc("invoice_id") }}'}

  - name: credit_allocations
    description: One row per credit and finding that it went to.
    config: {contract: {enforced: true}}
    data_tests:
      - grain: {arguments: {columns: [credit_id, finding_id]}}
    columns:
      - {name: credit_id, data_type: uuid, description: "The row of credits."}
      - {name: finding_id, data_type: uuid, description: "The row of findings."}
      - {name: currency, data_type: text, description: '{{ doc("currency") }}'}
      - {name: amount, data_type: numeric, description: "With any VAT, in the finding's sign. A finding's rows add up to its credited_amount."}
      - {name: is_matched_by_person, data_type: boolean, description: "False where the rule set it off."}
      - {name: matched_by, data_type: text, description: "Who matched it."}
      - {name: matched_at, data_type: timestamptz, description: "When they did."}
      - {name: note, data_type: text, description: "What they wrote."}
      - {name: credit_invoice_number, data_type: text, description: "The invoice that the credit is on."}
      - {name: credit_line_number, data_type: integer, description: "The credit's first line there."}
      - {name: credit_invoice_id, data_type: uuid, description: "That invoice's id."}
