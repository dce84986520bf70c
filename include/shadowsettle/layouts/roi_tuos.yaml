# EirGrid's TUoS backing sheet: a workbook, or a CSV saved from it. It has not been checked against a real one.
reader: roi_tuos

# A row of this Inv Det Type is a charge, and must have these columns filled.
charge_type: CHARGES FOR ACCOUNT IN CHARGING INTERVAL
charge_needs: [detail_code, detail_value, vmeter_name, period_start, period_end]

# A row of an unknown Inv Det Type rejects the file if it has an amount in this column.
amount_heading: Inv_Det_Value_Charges

# The columns that are kept.
columns:
  invoice_number: {filled: true, headings: [Inv Number]}
  invoice_category: {type: code, headings: [Inv Category], codes: [Rebill]}
  invoice_date: {type: date, filled: true, headings: [Inv Date]}
  customer_code: {filled: true, headings: [Customer Code]}
  account_id: {headings: [Accountid]}
  account_type: {type: upper, headings: [Account Type]}
  account_code: {headings: [Account Code]}
  vmeter_id: {headings: [Vmeterid]}
  vmeter_name: {headings: [Vmeter Name]}
  period_start: {type: date, headings: [Inv Det Start Date]}
  period_end: {type: date, headings: [Inv Det End Date]}
  detail_type:
    type: code
    headings: [Inv Det Type]
    codes: [CHARGES FOR ACCOUNT IN CHARGING INTERVAL, CHARGING PARAMETERS, RATES]
  detail_code: {headings: [Inv Det Code]}
  detail_value: {type: number, headings: [Inv Det Value]}
  detail_unit: {type: text, headings: [Inv Det UOM]}
  note: {type: code, headings: [Inv Det Note], codes: [CREDIT NOTE]}
  vat_amount: {type: number, optional: true, headings: [Vat_Charge]}

# The headings that a table without a heading row is taken to have. Its width says which.
orders:
  # 48 columns, since April 2013
  - [Inv Number, Inv Name, Inv Category, Inv Type, Inv Start Date, Inv End Date, Inv Status, Inv Date, Inv Due Date,
     Customerid, Customer Code, Customer Name, Accountid, Account Type, Account Code, Account Name, Vmeterid,
     Vmeter Name, Bill Name, Bill Contact, Bill Address1, Bill Address2, Bill City, Bill Region, Bill Country,
     Bill Postal Code, Inv Det Start Date, Inv Det End Date, Inv Det Category, Inv Det Type, Inv Det Code,
     Inv Det Name, Inv Det Value, Inv Det UOM, MULTI_CIP_FLAG, Inv_Det_Value_Charges, Inv_Det_Type_Sort,
     Inv Det Category2, Eir Rpt Inv Det Id, Inv Det Seq, Bill_Date, CIP Date, Inv_Number_Released, Inv_Date_Released,
     Inv Det Note, Inv_Det_Note_Sort, DLAFG, DG]
  # 55 columns, before that
  - [Inv Number, Inv Name, Inv Category, Inv Type, Inv Start Date, Inv End Date, Inv Status, Inv Date, Inv Due Date,
     Customerid, Customer Category, Customer Type, Customer Code, Customer Name, Accountid, Account Category,
     Account Type, Account Code, Account Name, Vmeterid, Vmeter Category, Vmeter Type, Vmeter Code, Vmeter Name,
     Bill Name, Bill Contact, Bill Address1, Bill Address2, Bill City, Bill Region, Bill Country, Bill Postal Code,
     Inv Det Start Date, Inv Det End Date, Inv Det Category, Inv Det Type, Inv Det Code, Inv Det Name, Inv Det Value,
     Inv Det UOM, MULTI_CIP_FLAG, Vat_Charge, Inv_Det_Value_Charges, Inv_Det_Value_Charges_No_VAT, Inv_Det_Type_Sort,
     Inv Det Category2, Eir Rpt Inv Det Id, Inv Det Seq, Bill_Date, CIP Date, Invoice_Status_Draft,
     Inv_Number_Released, Inv_Date_Released, Inv Det Note, Inv_Det_Note_Sort]
