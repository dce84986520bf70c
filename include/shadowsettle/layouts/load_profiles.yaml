# A published load profile: a date, then a coefficient for each interval, headed by its end time.
# The file's name gives the profile (LP1_2023.csv), and begins with NI for Northern Ireland.
reader: load_profiles
interval_minutes: [15, 30]
columns:
  profile_date: {type: date, filled: true, headings: [Date]}
