{{ config(materialized='view') }}

{{ frozen_rows('sem_invoice_variances') }}
