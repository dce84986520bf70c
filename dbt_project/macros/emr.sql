{#- The first day of an obligation period such as 2024Q4, a month such as 202411, or a year. Null for other text. -#}
{% macro quarter_start(id) -%}
    case when {{ id }} ~* '^[12][0-9]{3}.?Q[1-4]$' then make_date(left({{ id }}, 4)::integer, right({{ id }}, 1)::integer * 3 - 2, 1) end
{%- endmacro %}

{% macro month_start(id) -%}
    case when {{ id }} ~ '^[12][0-9]{3}-?(0[1-9]|1[0-2])$' then make_date(left({{ id }}, 4)::integer, right({{ id }}, 2)::integer, 1) end
{%- endmacro %}

{% macro year_start(id, first_month) -%}
    case when {{ id }} ~ '^[12][0-9]{3}($|[^0-9])' then make_date(left({{ id }}, 4)::integer, {{ first_month }}, 1) end
{%- endmacro %}


{#- A line's period: so many months from its first day, else its start and end. -#}
{% macro months_from(first_day, months, otherwise='null::daterange') -%}
    case
        when {{ first_day }} is null then {{ otherwise }}
        else daterange({{ first_day }}, ({{ first_day }} + interval '{{ months }} months')::date)
    end
{%- endmacro %}


{#-
    The supplier's share of an amount, as three columns: from the record's own figures, from ours (which differ only
    where `our_amount` is given and known), and the working as text.
-#}
{% macro supplier_share(amount, part, whole, our_amount='null', instalments=none) -%}
    {%- set shown_whole, whole = whole, '(' ~ whole ~ ') * ' ~ (instalments or 1) %}
    {{ round_money(divide('(' ~ amount ~ ') * (' ~ part ~ ')', whole)) }} as own_gross,
    {{ round_money(divide('coalesce(' ~ our_amount ~ ', ' ~ amount ~ ') * (' ~ part ~ ')', whole)) }} as our_gross,
    coalesce({{ our_amount }}, {{ amount }}) || ' x ' || ({{ part }}) || ' / ' || ({{ shown_whole }})
    {%- if instalments %} || ' / {{ instalments }}'{% endif %} as working
{%- endmacro %}


{#- The rate that the rates table gives a GB charge on a day: per MWh, or a total. -#}
{% macro published_figure(scheme, charge, day) -%}
    (
        select case when count(*) = 1 then min(
            published.rate * coalesce(published.factor, 1) * case published.per when 'kWh' then 1000 else 1 end
        ) end
        from {{ ref('int_rates') }} as published
        where published.scheme = '{{ scheme }}' and published.charge = {{ charge }}
            and published.tariff = '' and published.timeslot = ''
            and coalesce(published.tier_from, published.tier_to) is null
            and {{ day }} between published.from_date and published.to_date
    )
{%- endmacro %}
