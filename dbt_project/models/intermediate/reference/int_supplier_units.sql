-- Each supplier unit's participant and jurisdiction. The latest file wins.
{{ config(materialized='incremental') }}

select distinct
    supplier_unit,
    participant,
    jurisdiction
from {{ latest_file_wins(ref('stg_reference__supplier_units'), 'supplier_unit') }}
