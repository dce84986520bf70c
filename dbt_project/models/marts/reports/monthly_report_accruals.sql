{{ config(materialized='view') }}

{{ frozen_rows('accruals') }}
