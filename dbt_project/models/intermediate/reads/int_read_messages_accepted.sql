-- The read messages without an exception, for the meter points in this build's slice.
{{ config(materialized='ephemeral') }}

select * from {{ ref('int_read_messages') }}
where status <> 'exception' and mprn in (select touched.mprn from {{ ref('int_reads_touched') }} as touched)
