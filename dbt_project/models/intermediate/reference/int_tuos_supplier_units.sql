-- The supplier unit that a TUoS account and virtual meter stand for. The latest file wins.
{{ config(materialized='incremental') }}

select distinct
    account_code,
    vmeter_name,
    supplier_unit
from {{ latest_file_wins(ref('stg_reference__tuos_supplier_units'), 'account_code, vmeter_name') }}
