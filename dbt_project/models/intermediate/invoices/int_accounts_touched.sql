-- The accounts that gained or lost a line of a backing sheet.
select distinct account from {{ changes(ref('int_sheet_lines')) }}
