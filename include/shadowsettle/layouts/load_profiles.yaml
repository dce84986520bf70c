# A published load profile: a date, then a coefficient for each interval, headed by its end time.
# The name of the sheet or the file gives the profile (LP1_2023.csv), and begins with NI for Northern Ireland.
# A word in it that matches timeslot_pattern (LP25_01D_2026.csv) makes it the curve of that timeslot alone.
reader: load_profiles
interval_minutes: [15, 30]
timeslot_pattern: '0\d[A-Z]|0NR|0PK|24[HM]|ST\d\d'
columns:
  profile_date: {type: date, filled: true, headings: [Date]}
