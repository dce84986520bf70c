models:
  - name: int_determinant_capacity
    description: >
      One row per supplied run of days that is charged on its maximum import capacity (MIC). Without an MIC the quantity
      is unknown.
    data_tests:
      - grain: {arguments: {columns: [run_id]}, config: {tags: thorough}}

  - name: int_determinant_charging_capacity
    description: >
      One row per supplied run of days that is charged on TUoS charging capacity: the line's peak MW, held between a
      floor and the MIC.
    data_tests:
      - grain: {arguments: {columns: [run_id]}, config: {tags: thorough}}

  - name: int_determinant_days
    description: One row per supplied run of days that is charged by the day, as a standing charge is.
    data_tests:
      - grain: {arguments: {columns: [run_id]}, config: {tags: thorough}}

  - name: int_determinant_energy
    description: One row per run of days that is charged on the energy imported in the line's timeslot.
    data_tests:
      - grain: {arguments: {columns: [run_id]}, config: {tags: thorough}}

  - name: int_determinant_excess_capacity
    description: One row per supplied run of days that is charged on the most by which a day's peak kVA passes its MIC.
    data_tests:
      - grain: {arguments: {columns: [run_id]}, config: {tags: thorough}}

  - name: int_determinant_excess_reactive
    description: >
      One row per supplied run of days that is charged on reactive energy, with its share of the line's kVArh above the
      allowance.
    data_tests:
      - grain: {arguments: {columns: [run_id]}, config: {tags: thorough}}

  - name: int_determinant_loss_adjusted_energy
    description: >
      One row per run of days that is charged on energy after losses: a meter point's energy times its loss factors, or
      a supplier unit's profiled demand.
    data_tests:
      - grain: {arguments: {columns: [run_id]}, config: {tags: thorough}}

  - name: int_determinant_statement_energy
    description: >
      One row per run of days that is charged on a supplier unit's volume in the SEM determinants, at the invoice's
      statement.
    data_tests:
      - grain: {arguments: {columns: [run_id]}, config: {tags: thorough}}

  - name: int_determinant_unauthorised_energy
    description: >
      One row per supplied run of days that is charged on the energy taken above the MIC, interval by interval.
    data_tests:
      - grain: {arguments: {columns: [run_id]}, config: {tags: thorough}}
