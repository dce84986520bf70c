# The meter operator's totals for a supplier unit. The spellings have not been checked against a real message.
reader: aggregate_messages
message_types: {591: 591, 592: 592, 595: 595, 596: 596, 598: 598, N591: 591, N592: 592, N595: 595, N596: 596, N598: 598}
# Where a type has two lengths, a message has the first that all its timestamps fit.
interval_minutes:
  591: [15]
  592: [30]
  595: [15]
  596: [30]
  598: [15]
  N591: [30, 15]
  N592: [30]
  N595: [30, 15]
  N596: [30]
  N598: [30, 15]
by_generator: [598]  # these must name their generator
elements:
  header:
    names: [MessageHeader]
    fields:
      message_type: [MessageTypeCode]
      schema_version: [VersionNumber]
      transaction_reference: [TxRefNbr]
      market_timestamp: [MarketTimestamp]
      sender: [SenderID]
      recipient_id: [RecipientID]
  message:
    names: [SettlementInfo]
    fields:
      settlement_date: [SettlementDate]
      run: [SettlementRunIndicator]
      supplier_unit: [SupplierUnitID]
      generator_id: [GeneratorID]
  profile:
    names: [ProfileInfo]
    fields:
      load_profile: [LoadProfileCode]
  interval:
    names: [AggregatedInterval]
    fields:
      start: [IntervalPeriodTimestamp]
      value: [LossAdjustedValue]
