seeds:
  - name: daily_timeslots
    description: >
      The timeslots, as LIKE patterns, in which each day has the whole load profile's share of the year. That the smart
      timeslots do is inferred from the operator's usage factors, and `profile_checks` says whether yours bear it out.
    config: {column_types: {timeslot_pattern: text}}
