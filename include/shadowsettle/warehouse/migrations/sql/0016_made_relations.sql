-- The tables and views that builds have made. A build drops, empties and alters these and no others.
create table ops.made_relations (
    schema_name name not null,
    relation_name name not null,  -- '' stands for the schema, which we have begun to use
    -- False for one that was found here on upgrading. The next build decides, by the models of the dbt project.
    is_certain boolean not null default true,
    -- A published mart's oid tells it from a table that was put in its place. Dumping and restoring the database
    -- changes every oid, so it counts only while this table's own oid is still list_oid.
    relation_oid oid,
    list_oid oid,
    primary key (schema_name, relation_name)
);

-- Release 0.1.0 kept no such list. These are the names of its models and seeds.
with released (layer, names) as (values
    ('staging', '
        aggregate_types default_charges default_holiday_periods default_rates default_tariff_groups default_time_bands
        duos_invoice_types emr_charges emr_demand_sums emr_runs exception_types levy_charges ni_adjustment_types
        rate_units read_types read_units registers scheme_billing schemes sem_components settlement_runs
        stg_duos__invoices stg_duos__records stg_emr__cfd_mutualisations stg_emr__cm_days stg_emr__cm_mutualisations
        stg_emr__cm_periods stg_emr__contribution_days stg_emr__contribution_periods stg_emr__forecasts
        stg_emr__generator_periods stg_emr__generators stg_emr__interest_charges stg_emr__interest_rates
        stg_emr__invoice_headers stg_emr__invoices stg_emr__levy_days stg_emr__levy_periods stg_emr__levy_refunds
        stg_emr__mutualisation_credits stg_emr__operational_refunds stg_emr__quarters stg_emr__repayments
        stg_emr__reserve_days stg_emr__reserves stg_emr__residuals stg_emr__scale_backs stg_emr__settlement_levies
        stg_emr__supplier_charges stg_messages__aggregates stg_messages__headers stg_messages__interval_channels
        stg_messages__read_registers stg_messages__reads stg_messages__usage_factors stg_ni_uos__invoices
        stg_ni_uos__records stg_ops__build stg_ops__decisions stg_ops__estimate_requests stg_ops__files
        stg_ops__ignored_exceptions stg_ops__net_demand_requests stg_ops__statement_choices
        stg_ops__usage_factor_overrides stg_reference__bank_rates stg_reference__cfd_generation stg_reference__charges
        stg_reference__entered_invoices stg_reference__gb_demand stg_reference__holiday_periods
        stg_reference__load_profiles stg_reference__loss_factors stg_reference__meter_points stg_reference__meters
        stg_reference__rates stg_reference__recipients stg_reference__settlement_calendar stg_reference__supplier_units
        stg_reference__tariff_groups stg_reference__time_bands stg_reference__tuos_determinants
        stg_reference__tuos_supplier_units stg_sem__determinants stg_sem__imbalance_prices stg_sem__invoices
        stg_sem__positions stg_sem__prices stg_sem__statements stg_tuos__rows unbanded_timeslots
    '),
    ('intermediate', '
        int_account_days_changed int_accounts_touched int_cancellations int_cfd_charges int_charges int_charges_rated
        int_cm_charges int_demand_changes int_demand_runs int_demand_runs_touched int_demand_totals
        int_demand_totals_touched int_duos_lines int_emr_charges int_emr_checks int_emr_demand_checks
        int_emr_file_checks int_emr_interest int_emr_interest_rates int_emr_invoices int_emr_invoices_touched
        int_emr_levy_days int_emr_lines int_emr_outside_checks int_emr_own_demand_checks int_emr_payment_checks
        int_emr_period_checks int_emr_published_totals int_estimate_months int_exceptions_touched int_files_added
        int_gb_demand_days int_generated_accounts_touched int_generated_lines int_generated_supply int_holiday_periods
        int_internal_statuses int_interval_channels_checked int_interval_channels_ranked int_interval_days
        int_interval_days_touched int_interval_exceptions int_interval_totals int_interval_totals_touched
        int_interval_versions int_invoice_lines int_invoices int_invoices_left_out int_invoices_repriced
        int_invoices_selected int_invoices_touched int_levy_lines int_line_checks int_line_days int_line_results
        int_lines_judged int_lines_repeated int_lines_selected int_lines_shadowed int_load_profiles int_loss_factors
        int_meter_points int_meter_points_touched int_metered_quarter_hours int_meters int_meters_touched int_net_demand
        int_net_demand_days_touched int_net_demand_losses int_net_demand_touched int_network_estimate_lines
        int_network_lines_judged int_ni_lines int_northern_reads int_opening_dates_lapsed int_operator_days_touched
        int_operator_messages int_operator_quarter_hours int_price_keys int_pricing_runs int_pricings
        int_pricings_blocked int_pricings_totalled int_profile_shares int_profile_years int_profile_years_needed
        int_profile_years_touched int_profiled_half_hours int_rate_tiers int_rates int_read_faults int_read_messages
        int_read_messages_accepted int_read_messages_selected int_read_meter_faults int_read_meter_point_faults
        int_read_meters_covered int_read_registers_selected int_read_spans int_reads_touched int_recipients
        int_records_touched int_register_reads int_run_channels int_run_half_hours int_run_quarter_hours
        int_runs_estimated int_runs_from_intervals int_runs_from_reads int_runs_metered int_runs_priced int_sem_amounts
        int_sem_amounts_checked int_sem_days int_sem_days_touched int_sem_determinants int_sem_determinants_touched
        int_sem_imbalance_prices_selected int_sem_invoice_days int_sem_prices_selected int_sem_rates int_sheet_lines
        int_stale_messages int_statements int_statements_selected int_static_data_changed int_supplier_units
        int_tariff_groups int_time_bands int_timeslot_days int_timeslots int_tuos_determinants int_tuos_invoices
        int_tuos_lines int_tuos_supplier_units int_unit_days_billed int_usage_factor_runs int_usage_factors_stated
        int_vat_priced int_withdrawals_matched
    '),
    ('unpublished', '
        account_history account_variances accruals aggregate_exceptions alerts billing_cycles charges daily_loss_factors
        daily_profile_shares dispute_events dispute_items disputes emr_check_coverage emr_daily_levy emr_findings
        emr_lines estimates expected_resettlement files gb_estimates generation_variances generator_mapping_faults
        interval_day_sources interval_days interval_net_values interval_revisions interval_values invoice_lines
        invoice_summary invoice_variances invoices message_exceptions messages meter_points meter_reads meters
        mic_reviews missing_determinants monthly_report_accruals monthly_report_invoice_summary monthly_report_invoices
        monthly_report_sem_invoice_variances monthly_reports net_demand net_demand_movements net_demand_variances
        network_estimates operator_aggregates pricing_details profiled_demand pso_accounts rates read_messages
        recipients reference_faults register_reads sem_daily_variances sem_estimates sem_invoice_variances sem_reviews
        sem_variances statements uninvoiced_accounts unmapped_tuos_codes unmetered_accounts unsettled_reads
        usage_factor_versions usage_factors
    ')
),

used (schema_name, layer, is_published) as (
    select concat(nullif(marts_schema, 'marts') || '_', layer), layer, false from ops.builds cross join released
    union
    select marts_schema, 'unpublished', true from ops.builds where published_at is not null
)

insert into ops.made_relations
select schema_name, '', true, null::oid, null::oid from used where to_regnamespace(schema_name) is not null
union all
select
    nspname,
    relname,
    coalesce(regexp_replace(relname, '__changes$', '') = any(regexp_split_to_array(names, '\s+')), false),
    case when is_published then pg_class.oid end,
    case when is_published then 'ops.made_relations'::regclass::oid end
from pg_class
inner join pg_namespace on relnamespace = pg_namespace.oid
left join used on nspname = schema_name
left join released using (layer)
where relkind in ('r', 'p', 'v', 'm') and not relispartition and (
    schema_name is not null
    -- A user's copy of the project may put its models in any schema.
    or exists (select from used where to_regnamespace(schema_name) is not null)
    and nspname !~ '^(pg_.*|information_schema|raw|ops|airflow|marts)$'
    and relowner = (select relowner from pg_class where oid = 'ops.builds'::regclass)
);
