{{ config(meta={'slice': 'int_positions_touched', 'slice_by': ['invoice_id'], 'index_by': ['invoice_id']}) }}

select
    invoice_id,
    min(scheme) as scheme,
    min(invoice_number) as invoice_number,
    min(currency) as currency,
    part as reason,
    string_agg(distinct remedy, ' ' order by remedy) as remedy,
    sum(line_count)::bigint as line_count,
    sum(amount) as amount
from {{ ref('int_position_parts') }}
where part not in ('stated', 'confirmed')
group by invoice_id, part
