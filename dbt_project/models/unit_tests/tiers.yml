unit_tests:
  - name: a_named_tariff_brings_all_of_its_tiers
    model: int_rate_tiers
    description: |
      Any tariff pays 0.30 all year. From 11 January, T1 has two tiers of its own, which replace that rate.
    given:
      - input: ref('rate_units')
        rows: [{per: kWh, quantity_divisor: 1}]
      - input: ref('int_price_keys')
        rows:
          - {price_key: 1, scheme: ROI_DUOS, charge: energy, tariff: T1, timeslot: 24H, priced_days: '{[2024-01-01,2024-01-31]}'}
      - input: ref('int_rates')
        rows:
          - &any_tariff
            {scheme: ROI_DUOS, charge: energy, tariff: '', timeslot: '', per: kWh, rate: 0.3, from_date: '2024-01-01', to_date: '2024-12-31'}
          - {<<: *any_tariff, tariff: T1, from_date: '2024-01-11', rate: 0.2, tier_to: 100}
          - {<<: *any_tariff, tariff: T1, from_date: '2024-01-11', rate: 0.1, tier_from: 100}
    expect:
      format: csv
      rows: |
        rate_run_id,from_date,to_date,tier_from,tier_to,rate
        1,2024-01-01,2024-01-10,,,0.3
        2,2024-01-11,2024-01-31,,100,0.2
        2,2024-01-11,2024-01-31,100,,0.1

  - name: tiers_split_the_whole_line_and_each_run_alike
    model: int_runs_priced
    description: |
      The first 100 kWh cost 0.20 and the rest 0.10. Line 1 has runs of 100 and 300 kWh, so a quarter of each is in the
      first tier: 25 x 0.20 + 75 x 0.10, and 75 x 0.20 + 225 x 0.10. Line 2's 60 kWh never reach the second tier.
      Line 3's tiers are in MWh: of 2,500 kWh, 1 MWh is at 200 and 1.5 MWh at 100.
    overrides:
      vars: {determinants: [energy]}
    given:
      - input: ref('int_pricing_runs')
        format: csv
        rows: |
          pricing_id,run_id,rate_run_id,determinant,is_supplied,is_measurable
          1,1,1,energy,true,true
          1,2,1,energy,true,true
          2,3,1,energy,true,true
          3,4,2,energy,true,true
      - input: ref('int_price_keys')
        rows: [{price_key: 1, rate_units: '{kWh,MWh}'}]
      - input: ref('int_determinant_energy')
        format: sql
        rows: |
          select run_id, kwh as quantity, kwh as rated_quantity,
              null::integer as interval_count, true as has_data, null::datemultirange as missing_days, null as working
          from (values (1, 100.0), (2, 300), (3, 60), (4, 2500)) as runs (run_id, kwh)
      - input: ref('int_rate_tiers')
        format: csv
        rows: |
          rate_run_id,tier_from,tier_to,rate,per,quantity_divisor,factor,rate_divisor,price_key
          1,,100,0.20,kWh,1,1,1,1
          1,100,,0.10,kWh,1,1,1,1
          2,,1,200,MWh,1000,1,1,1
          2,1,,100,MWh,1000,1,1,1
    expect:
      format: csv
      rows: |
        run_id,rate,quantity,amount
        1,0.20,25,5
        1,0.10,75,7.5
        2,0.20,75,15
        2,0.10,225,22.5
        3,0.20,60,12
        3,0.10,0,0
        4,200,1,200
        4,100,1.5,150
