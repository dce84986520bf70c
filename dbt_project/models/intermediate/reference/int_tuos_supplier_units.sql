{{ config(materialized='incremental') }}

select distinct
    account_code,
    vmeter_name,
    supplier_unit
from {{ latest_file_wins(ref('stg_reference__tuos_supplier_units'), 'account_code, vmeter_name') }}
