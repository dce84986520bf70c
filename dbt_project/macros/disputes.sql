{#-
    Limits an amount to between zero and the disputed amount, which is negative for an undercharge. An unknown amount
    stays unknown.
-#}
{% macro up_to_disputed(amount, disputed) -%}
    case
        when {{ amount }} is not null
            then greatest(least({{ amount }}, greatest({{ disputed }}, 0.00)), least({{ disputed }}, 0.00))
    end
{%- endmacro %}


{#- Whether a row of invoice_variances has an item's account. Unlike `is not distinct from`, this uses the index. -#}
{% macro has_account_of(line, item) -%}
    ({{ line }}.account = {{ item }}.account or ({{ line }}.account is null and {{ item }}.account is null))
{%- endmacro %}


{#- Whether a row of invoice_variances bills, cancels or rebills an item's charge and days, in its timeslot or a new one. -#}
{% macro bills_item(line, item) -%}
    {{ has_account_of(line, item) }}
    and ({{ line }}.scheme, {{ line }}.sender) is not distinct from ({{ item }}.scheme, {{ item }}.sender)
    and lower({{ line }}.charge) = lower({{ item }}.charge)
    and coalesce({{ line }}.timeslot, '') <> all({{ item }}.other_timeslots)
    and {{ line }}.period_start <= {{ item }}.period_end
    and {{ line }}.period_end >= {{ item }}.period_start
    and {{ line }}.state <> 'adjustment'
{%- endmacro %}
