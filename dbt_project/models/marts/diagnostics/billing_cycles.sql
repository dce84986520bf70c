-- Published because a view among the marts cannot read a seed.
select
    billing.scheme,
    billing.days_between_bills,
    billing.lists_meter_points,
    schemes.tariff_kind,
    schemes.jurisdiction
from {{ ref('scheme_billing') }} as billing
left join {{ ref('schemes') }} as schemes on billing.scheme = schemes.scheme
