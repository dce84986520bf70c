{#-
    Divides to 26 decimal places, and gives null for a zero divisor. Plain division in Postgres keeps only about 16
    digits unless the dividend has more.
-#}
{% macro divide(dividend, divisor) -%}
    (round(({{ dividend }})::numeric, 26) / nullif({{ divisor }}, 0))
{%- endmacro %}


{#-
    Rounds to the cent or penny, half away from zero. It rounds to 16 places first, because quotients that should add up
    to exactly half a cent can fall just short of it.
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
