seeds:
  - name: determinants
    description: >
      What each determinant measures, what data it needs and how reports word it. Every seed named
      `determinants_<anything>` adds its rows to these, and replaces any of the same name. A list is separated by
      spaces, and a blank flag is false.
    config: {column_types: {registers: text, optional_registers: text}}
    columns:
      - {name: determinant, description: "Its name in the charges table. Its model is `int_determinant_<name>`."}
      - {name: account_kinds, description: "Any of meter_point, supplier_unit and portfolio. A line of another kind is missing."}
      - {name: rate_units, description: "What its rates may be per, from `rate_units`. Any other gives missing_rate."}
      - {name: quantity_unit, description: "The unit of the line's quantity."}
      - {name: registers, description: "What it needs from an interval meter: 50 (import), 51 (reactive import) or both."}
      - {name: optional_registers, description: "51, if it uses reactive import only where a meter has that register."}
      - {name: read_units, description: "What it needs from a period meter: any of KWH, KVH and KVA."}
      - {name: needs_mic, description: "Whether it uses the MIC, so that `explain` says where the MIC came from."}
      - {name: needs_loss_factors, description: "Whether a change of loss factors prices its lines again."}
      - {name: skips_quarter_hours, description: "True if it does not read `int_run_quarter_hours`, which saves time."}
      - {name: wording, description: "The rule in words, for `explain`."}
      - {name: supplier_unit_wording, description: "The rule for a supplier unit, where that is another."}
