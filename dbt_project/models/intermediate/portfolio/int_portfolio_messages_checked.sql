-- Each registration, loss, cancellation and change of the slice, with the first check that it fails by itself.
{{ config(materialized='ephemeral') }}

select
    {{ message_id('headers.sha256', 'messages.message_number') }} as message_id,
    messages.*,
    headers.message_type,
    headers.market_timestamp,
    recipients.participant,
    case when headers.is_northern_code then 'NI' else recipients.jurisdiction end as jurisdiction,
    configurations.metering,
    -- An array of the exception's name and what was found.
    case
        when recipients.recipient_id is null then array['unknown_recipient', coalesce(headers.recipient_id, 'none')]
        when
            'supplier_unit' = any(string_to_array(types.stated_columns, ' ')) and units.supplier_unit is null
            then array['unknown_supplier_unit', coalesce(messages.supplier_unit, 'none')]
        when
            'metering' = any(string_to_array(types.stated_columns, ' '))
            and coalesce(types.metering, configurations.metering) is null
            and messages.meter_configuration is not null
            then array['unknown_meter_configuration', messages.meter_configuration]
    end as fault
from {{ ref('stg_messages__portfolio') }} as messages
inner join {{ ref('stg_messages__headers') }} as headers on messages.file_id = headers.file_id
inner join {{ ref('portfolio_types') }} as types on headers.message_type = types.message_type
left join {{ ref('int_recipients') }} as recipients
    on
        headers.recipient_id = recipients.recipient_id
        and coalesce(messages.effective_date, {{ local_date('headers.market_timestamp') }})
        between recipients.from_date and recipients.to_date
left join {{ ref('int_supplier_units') }} as units on messages.supplier_unit = units.supplier_unit
left join {{ ref('meter_configurations') }} as configurations
    on messages.meter_configuration = configurations.meter_configuration
where messages.mprn in (select touched.mprn from {{ ref('int_meter_points_touched') }} as touched)
