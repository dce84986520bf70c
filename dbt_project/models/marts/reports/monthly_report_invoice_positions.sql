{{ config(materialized='view') }}

{{ frozen_rows('invoice_positions') }}
