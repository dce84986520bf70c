-- own_demand: the demand that an invoice states for a day and settlement run agrees with our own figure.
{{ config(materialized='ephemeral') }}

with stated as (
    {% for model in ['levy_days', 'reserve_days', 'contribution_days', 'cm_days'] %}
    select
        file_id,
        line_number,
        settlement_date,
        settlement_code,
        supplier_mwh,
        {{ 'null' if model == 'cm_days' else 'excluded_mwh' }} as excluded_mwh
    from {{ ref('stg_emr__' ~ model) }}
    {{ 'union all' if not loop.last }}
    {% endfor %}
),

figures as (
    select
        stated.file_id,
        stated.line_number,
        figures.*,
        'our own for ' || stated.settlement_date || ' at ' || stated.settlement_code || ' is' as source,
        {{ differs(
            'figures.stated', 'figures.expected', 0.001,
            "case invoices.scheme when 'GB_CM' then 6 else " ~ half_hours_in('stated.settlement_date') ~ ' end'
        ) }} as is_failed
    from stated
    inner join {{ ref('int_emr_invoices') }} as invoices on stated.file_id = invoices.file_id
    left join {{ ref('int_gb_demand_days') }} as ours
        on
            invoices.party_id = ours.party_id
            and stated.settlement_date = ours.settlement_date
            and stated.settlement_code = ours.settlement_code
    cross join
        lateral (
            values
            (
                1, 'The supplier''s demand', stated.supplier_mwh,
                case invoices.scheme when 'GB_CM' then ours.cm_mwh else ours.chargeable_mwh end
            ),
            (2, 'Its excluded demand', stated.excluded_mwh, ours.excluded_mwh)
        ) as figures (position, figure, stated, expected)
)

{{ any_figure_fails('figures', 'own_demand') }}
