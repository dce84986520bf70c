# An ephemeral input has no table from which dbt could learn its columns, so its rows are given as SQL.
unit_tests:
  - name: days_are_those_supplied
    model: int_determinant_days
    description: Ten supplied days are 10. Days when the meter point was not ours are not measured.
    given:
      - input: ref('int_pricing_runs')
        format: csv
        rows: |
          run_id,determinant,account_kind,is_supplied,day_count
          1,days,meter_point,true,10
          2,days,meter_point,false,21
    expect:
      rows:
        - {run_id: 1, quantity: 10, rated_quantity: 10, has_data: true}

  - name: capacity_is_the_mic_averaged_over_the_line
    model: int_determinant_capacity
    description: >
      Of a line's 30 days, 10 are at 90 kVA and 15 at 120. They add 90 x 10 / 30 = 30 and 120 x 15 / 30 = 60 kVA, and
      the rate multiplies 900 and 1,800 kVA-days. The last 5 days have no MIC, and are unknown.
    given:
      - input: ref('int_pricing_runs')
        format: csv
        rows: |
          run_id,determinant,account_kind,is_supplied,mic_kva,day_count,line_day_count,run_start,run_end
          1,capacity,meter_point,true,90,10,30,2024-04-01,2024-04-10
          2,capacity,meter_point,true,120,15,30,2024-04-11,2024-04-25
          3,capacity,meter_point,true,,5,30,2024-04-26,2024-04-30
    expect:
      format: csv
      rows: |
        run_id,quantity,rated_quantity,has_data,missing_days
        1,30,900,true,
        2,60,1800,true,
        3,,,false,"{[2024-04-26,2024-04-30]}"

  - name: energy_is_metered_estimated_or_one_reads_share
    model: int_determinant_energy
    description: >
      Run 1 has 100 kWh metered. Run 2 has 100 metered and 20 estimated for the first of its two missing days.
      Run 3 has 10 of the 30 days of a read of 600 kWh, which is 200. Run 4 has no data, which is not 0 kWh.
      Run 5 has 100 kWh of a shared read when that is spread evenly, but its closed set gives it 70.
    given:
      - input: ref('int_pricing_runs')
        format: csv
        rows: |
          run_id,determinant,account_kind,read_kwh,day_count,line_day_count
          1,energy,meter_point,,,
          2,energy,meter_point,,,
          3,energy,meter_point,600,10,30
          4,energy,meter_point,,,
          5,energy,meter_point,,,
      - input: ref('int_runs_metered')
        format: csv
        rows: |
          run_id,import_kwh,has_data,missing_days
          1,100,true,
          2,100,true,"{[2024-04-01,2024-04-02]}"
          3,999,true,
          4,,false,"{[2024-04-01,2024-04-30]}"
          5,100,true,
      - input: ref('int_runs_divided')
        format: sql
        rows: select 5 as run_id, 70 as kwh
      - input: ref('int_runs_estimated')
        format: sql
        rows: select 2 as run_id, 20 as estimated_kwh, '{[2024-04-01,2024-04-01]}'::datemultirange as estimated_days
    expect:
      format: csv
      rows: |
        run_id,quantity,has_data,missing_days
        1,100,true,
        2,120,true,"{[2024-04-02,2024-04-02]}"
        3,200,true,
        4,,false,"{[2024-04-01,2024-04-30]}"
          5,70,true,

  - name: excess_capacity_is_the_peak_kva_above_the_mic
    model: int_determinant_excess_capacity
    description: >
      Each line has an MIC of 400 kVA and 30 days. Line 1 peaks at 400 kW with 300 kVAr, which is 500 kVA and beats
      450 kW alone, so it is 100 over: 3,000 kVA-days. Line 2 peaks at 300 kVA. Line 3's highest read is 420 kVA, and
      its rate is per kVA, whatever the days.
    given:
      - input: ref('int_pricing_runs')
        format: csv
        rows: |
          pricing_id,run_id,determinant,account_kind,is_supplied,per,mic_kva,day_count,supplied_day_count,account,timeslot,serial_number,run_start,run_end
          1,1,excess_capacity,meter_point,true,kVA-day,400,30,30,A,24H,1,2024-04-01,2024-04-30
          2,2,excess_capacity,meter_point,true,kVA-day,400,30,30,B,24H,2,2024-04-01,2024-04-30
          3,3,excess_capacity,meter_point,true,kVA,400,30,30,C,24H,3,2024-04-01,2024-04-30
      - input: ref('int_read_spans')
        format: csv
        rows: |
          mprn,serial_number,timeslot,unit,consumption,period_start,period_end,to_date
          C,3,24H,KVA,420,2024-04-01,2024-04-30,2024-04-30
      - input: ref('int_runs_metered')
        rows: [{run_id: 1}, {run_id: 2}, {run_id: 3, read_peak_kva: 420}]
      - input: ref('int_run_quarter_hours')
        format: sql
        rows: |
          select run_id, 'excess_capacity' as determinant, date '2024-04-01' as local_date, quarter_hour, watts, vars
          from (values (1, 1, 400000, 300000), (1, 2, 450000, 0), (2, 1, 300000, null))
              as power (run_id, quarter_hour, watts, vars)
    expect:
      format: csv
      rows: |
        run_id,quantity,rated_quantity
        1,100,3000
        2,0,0
        3,20,20

  - name: excess_reactive_is_measured_over_the_whole_line
    model: int_determinant_excess_reactive
    description: >
      Half of the kWh is allowed. Line 1 has 800 kVArh and 1,000 kWh, so 300 are over, although its second run alone is
      under. Its runs of 10 and 20 days take 100 and 200. Line 2's 400 kVArh are within its 500.
    given:
      - input: ref('int_pricing_runs')
        format: csv
        rows: |
          pricing_id,run_id,determinant,account_kind,is_supplied,parameter,day_count,supplied_day_count
          1,1,excess_reactive,meter_point,true,0.5,10,30
          1,2,excess_reactive,meter_point,true,0.5,20,30
          2,3,excess_reactive,meter_point,true,0.5,30,30
      - input: ref('int_runs_metered')
        format: csv
        rows: |
          run_id,import_kwh,reactive_kvarh
          1,400,700
          2,600,100
          3,1000,400
    expect:
      format: csv
      rows: |
        run_id,quantity
        1,100
        2,200
        3,0

  - name: charging_capacity_is_the_peak_within_bounds
    model: int_determinant_charging_capacity
    description: >
      An MIC of 10,000 kVA at a power factor of 0.95 is 9.5 MW. A peak of 9 MW stands, one of 12 is cut to 9.5, and one
      of 1 is raised to 0.8 x 9.5 = 7.6. An MIC of 40,000 kVA is 38 MW, whose floor is 38 - 4 = 34, above 0.8 x 38.
      Line 5 has no peak, and is unknown.
    given:
      - input: ref('int_pricing_runs')
        format: csv
        rows: |
          pricing_id,run_id,determinant,account_kind,is_supplied,last_mic_kva,parameter,day_count,supplied_day_count
          1,1,charging_capacity,meter_point,true,10000,0.95,30,30
          2,2,charging_capacity,meter_point,true,10000,0.95,30,30
          3,3,charging_capacity,meter_point,true,10000,0.95,30,30
          4,4,charging_capacity,meter_point,true,40000,0.95,30,30
          5,5,charging_capacity,meter_point,true,10000,0.95,30,30
      - input: ref('int_runs_metered')
        rows: [{run_id: 1}, {run_id: 2}, {run_id: 3}, {run_id: 4}, {run_id: 5}]
      - input: ref('int_run_quarter_hours')
        format: sql
        rows: |
          select pricing_id, 'charging_capacity' as determinant, watts
          from (values (1, 9000000), (1, 2000000), (2, 12000000), (3, 1000000), (4, 1000000)) as power (pricing_id, watts)
    expect:
      format: csv
      rows: |
        run_id,quantity,has_data
        1,9,true
        2,9.5,true
        3,7.6,true
        4,34,true
        5,,false

  - name: unauthorised_energy_is_each_interval_above_the_limit
    model: int_determinant_unauthorised_energy
    description: >
      The limit is 100 kVA x 0.95 = 95 kW. Quarter-hours of 135, 115 and 15 kW are over it by (40 + 20 + 0) / 4 = 15 kWh.
      Run 2 is metered by reads, which cannot say.
    given:
      - input: ref('int_pricing_runs')
        format: csv
        rows: |
          run_id,determinant,account_kind,is_supplied,metering,mic_kva,parameter
          1,unauthorised_energy,meter_point,true,interval,100,0.95
          2,unauthorised_energy,meter_point,true,period,100,0.95
      - input: ref('int_runs_metered')
        rows: [{run_id: 1, interval_count: 3, import_kwh: 66.25}, {run_id: 2, import_kwh: 500}]
      - input: ref('int_run_quarter_hours')
        format: sql
        rows: select 1 as run_id, unnest(array[135000, 115000, 15000]) as watts
    expect:
      format: csv
      rows: |
        run_id,quantity,has_data
        1,15,true
        2,,false

  - name: statement_energy_is_the_volume_at_the_bills_statement
    model: int_determinant_statement_energy
    description: >
      Run 1 is billed at M+4, whose two half-hours hold 1.5 + 2.5 MWh = 4,000 kWh. The 9 MWh at the initial statement
      do not count. Run 2 is billed at M+13, which has not come.
    given:
      - input: ref('int_pricing_runs')
        format: csv
        rows: |
          run_id,determinant,account_kind
          1,statement_energy,supplier_unit
          2,statement_energy,supplier_unit
      - input: ref('int_run_half_hours')
        format: sql
        rows: |
          select *, 'statement_energy' as determinant, 'SU_1' as supplier_unit, date '2024-04-01' as settlement_date
          from (values (1, 'M+4', 1), (1, 'M+4', 2), (2, 'M+13', 1)) as needed (run_id, statement, period)
      - input: ref('int_sem_determinants')
        format: csv
        rows: |
          supplier_unit,settlement_date,statement,period,net_demand_mwh
          SU_1,2024-04-01,M+4,1,1.5
          SU_1,2024-04-01,M+4,2,2.5
          SU_1,2024-04-01,INITIAL,1,9
    expect:
      format: csv
      rows: |
        run_id,quantity,has_data,missing_days
        1,4000,true,
        2,,false,"{[2024-04-01,2024-04-01]}"

  - name: loss_adjusted_energy_takes_each_intervals_factor
    model: int_determinant_loss_adjusted_energy
    description: >
      On 1 January the factor is 1.05 until 00:15, and 1.10 after. Run 1 has quarter-hours of 40 and 80 kW, so
      10 x 1.05 + 20 x 1.10 = 32.5 kWh. Run 2's read of 100 kWh spans both factors, and is unknown. Run 3's is all in
      the first, and comes to 105. Run 4 is a supplier unit's, whose profiled 2 MWh are adjusted already.
    given:
      - input: ref('int_pricing_runs')
        format: csv
        rows: |
          run_id,determinant,account_kind,timeslot,jurisdiction,loss_factor_code,run_start,run_end
          1,loss_adjusted_energy,meter_point,24H,ROI,LV,2024-01-01,2024-01-01
          2,loss_adjusted_energy,meter_point,24H,ROI,LV,2024-01-01,2024-01-01
          3,loss_adjusted_energy,meter_point,EARLY,ROI,LV,2024-01-01,2024-01-01
          4,loss_adjusted_energy,supplier_unit,24H,ROI,,2024-01-01,2024-01-01
      - input: ref('int_timeslot_days')
        rows:
          - {timeslot: 24H, local_date: '2024-01-01', quarter_hours: '{[1,96]}'}
          - {timeslot: EARLY, local_date: '2024-01-01', quarter_hours: '{[1,1]}'}
      - input: ref('int_time_bands')
        format: csv
        rows: |
          timeslot,first_month,last_month,first_weekday,last_weekday,from_time,to_time,time_zone,applies_on
          EARLY,1,12,1,7,00:00,00:15,UTC,"{[2024-01-01,2024-12-31]}"
      - input: ref('int_loss_factors')
        rows:
          - &all_day
            {jurisdiction: ROI, loss_factor_code: LV, timeslot: '', factor: 1.10, from_date: '2024-01-01', to_date: '2024-12-31'}
          - {<<: *all_day, timeslot: EARLY, factor: 1.05}
      - input: ref('int_runs_metered')
        format: csv
        rows: |
          run_id,import_kwh,interval_count,has_data
          1,30,2,true
          2,100,,true
          3,100,,true
      - input: ref('int_run_channels')
        format: sql
        rows: |
          select 1 as run_id, date '2024-01-01' as local_date, 15 as interval_minutes, array[40000, 80000] as watts,
              '{[1,96]}'::int4multirange as intervals
      - input: ref('int_run_half_hours')
        format: sql
        rows: |
          select 4 as run_id, 'loss_adjusted_energy' as determinant, 'SU_1' as supplier_unit, 'M+4' as statement,
              date '2024-01-01' as settlement_date, 1 as period
      - input: ref('int_net_demand')
        format: csv
        rows: |
          supplier_unit,settlement_date,statement,period,internal_profiled_mwh,is_profiled_complete
          SU_1,2024-01-01,M+4,1,2,true
    expect:
      format: csv
      rows: |
        run_id,quantity,has_data
        1,32.5,true
        2,,false
        3,105,true
        4,2000,true
