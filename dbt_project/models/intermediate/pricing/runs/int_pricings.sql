-- The prices to work out. A normal line is priced at the tariff on the invoice, and again at each other tariff
-- that is ours on one of its supplied days. VAT takes the rate of the invoice date.
with lines as not materialized (
    select * from {{ ref('int_lines_selected') }}
    where state = 'normal'
),

line_days as not materialized (
    select * from {{ ref('int_line_days') }}
    where is_supplied
),

our_tariffs as (
    select distinct
        line_id,
        our_tariff,
        first_value(our_tariff) over (partition by line_id order by run_end desc) as last_tariff
    from line_days
    where
        line_id in (
            select lines.line_id from lines
            inner join line_days as ours on lines.line_id = ours.line_id and lines.tariff <> ours.our_tariff
        )
),

tariffs as (
    select
        lines.*,
        upper(lines.tariff) as priced_tariff,
        false as is_our_tariff,
        false as is_our_last_tariff
    from lines
    union all
    select
        lines.*,
        our_tariffs.our_tariff,
        true,
        coalesce(our_tariffs.our_tariff = our_tariffs.last_tariff, false)
    from lines
    inner join our_tariffs on lines.line_id = our_tariffs.line_id and lines.tariff <> our_tariffs.our_tariff
)

select
    row_number() over () as pricing_id,
    line_id,
    record_id,
    is_our_tariff,
    is_our_last_tariff,
    scheme,
    priced_tariff as tariff,
    charge_code as charge,
    timeslot,
    concat_ws('|', scheme, priced_tariff, charge_code, timeslot) as price_key,
    account,
    account_kind,
    serial_number,
    origin,
    participant,
    statement,
    read_kwh,
    tariff_kind is not null as is_tariff_stated,
    case when charge_code = 'vat' then invoice_date else period_start end as period_start,
    case when charge_code = 'vat' then invoice_date else period_end end as period_end
from tariffs
