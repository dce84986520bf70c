{#-
    A message's id, which is the same in any database that loads the file. Of two messages with the same timestamp, the
    one with the higher id counts as later.
-#}
{% macro message_id(sha256, message_number) -%}
    (left({{ sha256 }}, 24) || lpad(to_hex({{ message_number }}), 8, '0'))::uuid
{%- endmacro %}


{#- The number of days in a multirange. -#}
{% macro day_count(days) -%}
    (select coalesce(sum(upper(stretch) - lower(stretch)), 0) from unnest({{ days }}) as stretch)
{%- endmacro %}


{#- A multirange of days as text, such as "2023-10-03, 2023-10-13 to 2023-10-15". -#}
{% macro days_text(days) -%}
    (
        select string_agg(concat_ws(' to ', lower(stretch), nullif(upper(stretch) - 1, lower(stretch))), ', ' order by stretch)
        from unnest({{ days }}) as stretch
    )
{%- endmacro %}


{#-
    Whether a read fails a check: more of its days are wrong than static_data_threshold allows, or all of them are. If
    `wrong_days` is null, the check does not go by days, and the read fails.
-#}
{% macro fails_check(wrong_days, checked_days) -%}
    (
        {{ wrong_days }} is null
        or {{ day_count(wrong_days) }} > (select build.static_data_threshold from {{ ref('stg_ops__build') }} as build)
        or (not isempty({{ wrong_days }}) and {{ wrong_days }} = {{ checked_days }})
    )
{%- endmacro %}


{#-
    Pairs each withdrawal with the message that it withdraws, which it names only by MPRN and networks reference. In the
    North a 300W can withdraw a read of any type. If several messages of one type match, the latest is withdrawn. If
    messages of several types match, none is.
-#}
{% macro withdrawals_matched(messages) -%}
    (
        select
            withdrawals.message_id,
            withdrawals.networks_reference,
            withdrawals.market_timestamp,
            withdrawals.is_recipient_known,
            count(distinct named.message_type) as type_count,
            string_agg(distinct named.message_type, ' and ' order by named.message_type) as types,
            case
                when count(distinct named.message_type) = 1
                    then (array_agg(named.message_id order by named.market_timestamp desc, named.message_id desc))[1]
            end as withdrawn_message_id
        from {{ messages }} as withdrawals
        left join {{ messages }} as named
            on
                withdrawals.mprn = named.mprn
                and withdrawals.networks_reference = named.networks_reference
                and withdrawals.market_timestamp >= named.market_timestamp
                and (
                    withdrawals.message_type = named.withdrawn_by
                    or (
                        withdrawals.message_type = '300W'
                        and withdrawals.jurisdiction = 'NI'
                        and named.withdrawn_by is not null
                    )
                )
        where withdrawals.kind = 'withdrawal'
        group by
            withdrawals.message_id, withdrawals.networks_reference, withdrawals.market_timestamp,
            withdrawals.is_recipient_known
    ) as matched
{%- endmacro %}


{#- The registers that a list of codes counts as, in order. With `intervals_only`, less those that have no intervals. -#}
{% macro counted_registers(codes, intervals_only=false) -%}
    (
        select array_agg(distinct coalesce(known.counts_as, listed.code) order by coalesce(known.counts_as, listed.code))
        from unnest({{ codes }}) as listed (code)
        left join {{ ref('registers') }} as known on listed.code = known.register
        {% if intervals_only %}where known.register is null or known.interval_units is not null{% endif %}
    )
{%- endmacro %}
