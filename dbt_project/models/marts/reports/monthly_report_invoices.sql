{{ config(materialized='view') }}

{{ frozen_rows('invoices') }}
