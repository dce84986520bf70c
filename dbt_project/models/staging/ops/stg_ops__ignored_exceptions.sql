select
    decisions.*,
    ignored.message_id,
    ignored.mprn,
    ignored.exception,
    ignored.is_ignored
from {{ source('ops', 'ignored_exceptions') }} as ignored
inner join {{ ref('stg_ops__decisions') }} as decisions on ignored.decision_id = decisions.decision_id
