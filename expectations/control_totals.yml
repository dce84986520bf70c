# Does a file agree with what it says about itself? If not, it is held until a person releases it.
on_failure: hold_file

expectations:
  - name: duos_control_total
    description: The control total of a DUoS backing sheet is the sum of its records' net amounts.
    tables: [duos_invoices]
    unexpected_rows_query: |
      select
          invoices.file_id,
          invoices.control_total_line_number as line_number,
          concat(
              'the control total is ', invoices.control_total, ', but the net amounts add up to ', records.net_amount
          ) as detail
      from {batch} as invoices
      cross join lateral (
          select coalesce(sum(net_amount), 0) as net_amount from raw.duos_records where file_id = invoices.file_id
      ) as records
      where invoices.control_total <> records.net_amount

  - name: duos_record_count
    description: The footer of a DUoS backing sheet counts its detail records.
    tables: [duos_invoices]
    unexpected_rows_query: |
      select
          invoices.file_id,
          invoices.footer_line_number as line_number,
          concat(
              'the footer''s record count is ', invoices.stated_record_count, ', but the file has ', records.found
          ) as detail
      from {batch} as invoices
      cross join lateral (select count(*) as found from raw.duos_records where file_id = invoices.file_id) as records
      where invoices.stated_record_count <> records.found

  - name: duos_invoice_number
    description: Each record of a DUoS backing sheet has the header's invoice number.
    tables: [duos_records]
    unexpected_rows_query: |
      select
          records.file_id,
          records.line_number,
          concat(
              'the record is for invoice ', records.invoice_number, ', but the file is for ', invoices.invoice_number
          ) as detail
      from {batch} as records
      inner join raw.duos_invoices as invoices on records.file_id = invoices.file_id
      where records.invoice_number <> invoices.invoice_number

  - name: ni_control_total
    description: The seven money totals of a Northern backing sheet together are the sum of its details but VAT.
    tables: [ni_invoices]
    unexpected_rows_query: |
      select
          invoices.file_id,
          invoices.line_number,
          concat(
              'the header''s totals add up to ', stated.amount, ', but the details without VAT add up to ', records.amount
          ) as detail
      from {batch} as invoices
      cross join lateral (
          select coalesce(sum(total), 0) as amount
          from unnest(array[
              invoices.consumption_total, invoices.capacity_surcharge_total, invoices.reactive_total,
              invoices.standing_total, invoices.transmission_rebate_total, invoices.ad_hoc_total,
              invoices.cancelled_total
          ]) as total
      ) as stated
      cross join lateral (
          select coalesce(sum(amount), 0) as amount
          from raw.ni_records
          where file_id = invoices.file_id and record_type not in ('VAT', 'CANVAT')
      ) as records
      where stated.amount <> records.amount

  - name: ni_record_count
    description: The footer of a Northern backing sheet counts its detail records.
    tables: [ni_invoices]
    unexpected_rows_query: |
      select
          invoices.file_id,
          invoices.footer_line_number as line_number,
          concat(
              'the footer''s record count is ', invoices.stated_record_count, ', but the file has ', records.found
          ) as detail
      from {batch} as invoices
      cross join lateral (select count(*) as found from raw.ni_records where file_id = invoices.file_id) as records
      where invoices.stated_record_count <> records.found

  - name: trailer_mprn_count
    description: A trailer's MPRNCount is the number of messages in the file.
    tables: [message_trailers]
    unexpected_rows_query: |
      select
          file_id,
          line_number,
          concat('the trailer''s MPRNCount is ', stated_mprn_count, ', but the file has ', found_mprn_count) as detail
      from {batch}
      where stated_mprn_count <> found_mprn_count

  - name: trailer_channel_count
    description: A trailer's ChannelCount is the number of channels in the file.
    tables: [message_trailers]
    unexpected_rows_query: |
      select
          file_id,
          line_number,
          concat(
              'the trailer''s ChannelCount is ', stated_channel_count, ', but the file has ', found_channel_count
          ) as detail
      from {batch}
      where stated_channel_count <> found_channel_count

  - name: emr_line_count
    description: The trailer of a D0362 or D0364 counts its lines.
    tables: [emr_files]
    unexpected_rows_query: |
      select
          file_id,
          trailer_line_number as line_number,
          concat(
              'the trailer''s count means ', stated_line_count, ' lines between header and trailer, but the file has ',
              found_line_count
          ) as detail
      from {batch}
      where stated_line_count <> found_line_count

  - name: emr_test_flag
    description: A D0362 or D0364 is not marked as test data.
    tables: [emr_files]
    unexpected_rows_query: |
      select file_id, line_number, concat('the header has the test flag "', test_flag, '" in place of OPER') as detail
      from {batch}
      where upper(test_flag) <> 'OPER'

  - name: emr_groups
    description: Each group of a D0362 or D0364 is known, and comes as often as the catalogue allows.
    tables: [emr_files]
    unexpected_rows_query: |
      select breaches.file_id, breaches.line_number, breaches.detail
      from {batch} as sent
      inner join raw.emr_breaches as breaches on sent.file_id = breaches.file_id
