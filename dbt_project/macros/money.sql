{#- Postgres keeps only 16 digits of a quotient unless the dividend has more. A zero divisor gives unknown. -#}
{% macro divide(dividend, divisor) -%}
    (round(({{ dividend }})::numeric, 26) / nullif({{ divisor }}, 0))
{%- endmacro %}


{#-
    To the cent or penny, half away from zero. Quotients that add up to exactly half a cent can fall short of it in
    their last digit, so those digits go first.
-#}
{% macro round_money(amount) -%}
    round(round({{ amount }}, 16), 2)
{%- endmacro %}


{#- A quantity, rate or unrounded amount as the marts show it. -#}
{% macro plain(number, places=9) -%}
    trim_scale(round({{ number }}, {{ places }}))
{%- endmacro %}


{% macro percent(part, whole) -%}
    round(100 * {{ divide(part, whole) }}, 4)
{%- endmacro %}
