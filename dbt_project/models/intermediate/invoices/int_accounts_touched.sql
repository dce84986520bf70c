select distinct account from {{ changes(ref('int_sheet_lines')) }}
