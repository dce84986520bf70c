select
    choices.decision_id,
    choices.scheme,
    choices.invoice_number,
    lower(choices.statement) as statement
from {{ source('ops', 'statement_choices') }} as choices
inner join {{ ref('stg_ops__decisions') }} as decisions on choices.decision_id = decisions.decision_id
