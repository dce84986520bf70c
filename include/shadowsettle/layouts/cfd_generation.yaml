# The Low Carbon Contracts Company's daily generation and payments of every CfD, as it is published.
reader: reference_table
table: cfd_generation
columns:
  settlement_date: {type: date, filled: true, headings: [Settlement_Date]}
  cfd_id: {filled: true, headings: [CfD_ID]}
  payment_amount: {type: number, headings: [CFD_Payments_GBP]}
  withdrawn: {type: boolean, optional: true}
unused_headings: [Name_of_CfD_Unit, Technology, Allocation_round, Reference_Type, CFD_Generation_MWh,
                  Avoided_GHG_tonnes_CO2e, Avoided_GHG_Cost_GBP, Strike_Price_GBP_Per_MWh,
                  Market_Reference_Price_GBP_Per_MWh, Weighted_IMRP_GBP_Per_MWh]
