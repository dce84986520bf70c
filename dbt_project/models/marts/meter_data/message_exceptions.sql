{{ config(meta={'slice': 'int_exceptions_touched', 'slice_by': ['mprn'], 'index_by': ['mprn']}) }}

with exceptions as (
    select
        file_id,
        message_number,
        line_number,
        mprn,
        message_type,
        read_date,
        market_timestamp,
        exception,
        detail
    from {{ ref('int_interval_exceptions') }}
    union all
    select
        file_id,
        message_number,
        line_number,
        mprn,
        message_type,
        read_date,
        market_timestamp,
        exception,
        detail
    from {{ ref('int_read_messages') }}
    where exception is not null
    union all
    select
        file_id,
        message_number,
        line_number,
        mprn,
        message_type,
        effective_date,
        market_timestamp,
        exception,
        detail
    from {{ ref('int_portfolio_messages') }}
    where exception is not null
),

-- A decision is about one exception. If corrected data uncovers another, that one is not ignored.
decisions as (
    select distinct on (message_id, exception) *
    from {{ ref('stg_ops__ignored_exceptions') }}
    order by message_id asc, exception asc, decision_id desc
)

select
    exceptions.mprn,
    exceptions.message_type,
    exceptions.read_date,
    exceptions.exception,
    exceptions.detail,
    decisions.message_id is not null as is_ignored,
    files.file_name,
    exceptions.line_number,
    exceptions.market_timestamp,
    decisions.decided_by,
    decisions.decided_at,
    decisions.note,
    {{ message_id('files.sha256', 'exceptions.message_number') }} as message_id
from exceptions
inner join {{ ref('stg_ops__files') }} as files on exceptions.file_id = files.file_id
left join decisions
    on
        decisions.message_id = {{ message_id('files.sha256', 'exceptions.message_number') }}
        and exceptions.exception = decisions.exception
        and decisions.is_ignored
where exceptions.mprn in (select touched.mprn from {{ ref('int_exceptions_touched') }} as touched)
