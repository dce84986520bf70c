-- Every timeslot that we know, with time bands or without.
{{ config(materialized='incremental') }}

select timeslot from {{ ref('int_time_bands') }}
union
select timeslot from {{ ref('unbanded_timeslots') }}
