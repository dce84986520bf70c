models:
  - name: int_loose_lines
    description: One row per adjustment line, or cancellation that found no line to cancel, with its share of the VAT. Money outside such a DUoS record's lines is one more.
    data_tests:
      - grain: {arguments: {columns: [line_id]}, config: {tags: thorough}}

  - name: int_closed_set_days
    description: One row per line in a closed set of lines that share reads, with its days.
    data_tests:
      - grain: {arguments: {columns: [line_id]}, config: {tags: thorough}}

  - name: int_credit_accounts_touched
    description: One row per account whose loose money this build sets off again.
    data_tests:
      - grain: {arguments: {columns: [account]}, config: {tags: thorough}}

  - name: int_credits
    description: >
      One row per piece of loose money, which is an invoice's lines of one kind for one account and span of days.
      `loose_amount` is what is left of it after debits and credits are netted.
    data_tests:
      - grain: {arguments: {columns: [credit_id]}, config: {tags: thorough}}

  - name: int_credits_set_off
    description: One row per credit and finding that it is set against by the rule. `invoice_id` is the finding's.
    data_tests:
      - grain: {arguments: {columns: [credit_id, finding_id]}, config: {tags: thorough}}

  - name: int_credits_matched
    description: One row per credit and finding where a person's match moves money. `invoice_id` is the finding's.
    data_tests:
      - grain: {arguments: {columns: [credit_id, finding_id]}, config: {tags: thorough}}

  - name: int_credit_allocations
    description: One row per credit and finding that it gave money to, by the rule or by a person's match.
    data_tests:
      - grain: {arguments: {columns: [credit_id, finding_id]}, config: {tags: thorough}}

  - name: int_credits_touched
    description: One row per credit that this build balances again.
    data_tests:
      - grain: {arguments: {columns: [credit_id]}, config: {tags: thorough}}

  - name: int_credits_balanced
    description: One row per credit in the slice, with what it gave to findings and what is left of it.
    data_tests:
      - grain: {arguments: {columns: [credit_id]}, config: {tags: thorough}}

  - name: int_adjustment_findings
    description: One row per debit that nothing explains. Its `finding_id` is its `credit_id`.
    data_tests:
      - grain: {arguments: {columns: [finding_id]}, config: {tags: thorough}}
