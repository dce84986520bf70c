-- Stops the build if a line that lacks data shows a variance, or one that was checked shows none.
select line_id
from {{ ref('invoice_variances') }}
where (cause in ('missing_data', 'not_settled', 'estimate')) <> (variance is null) and invoiced_amount is not null
