# Interval data from the meter operators. The spellings have not been checked against a real message.
# Names match whatever their case, underscores or namespace, and a field may be an attribute or a child element.
reader: interval_messages
message_types: {341: 341, 342: 342, 343: 343, N341: 341, N342: 342, N343: 343}
interval_minutes: [15, 30]
energy_units: [KWH]  # values in any other unit are mean power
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
    names: [MPRNLevelInfo]
    fields:
      mprn: [MPRN]
      read_date: [ReadDate]
      version_number: [VersionNumber]
  meter:
    names: [MeterID]
    fields:
      serial_number: [SerialNumber]
  channel:
    names: [ChannelInfo]
    fields:
      register: [RegisterTypeCode]
      unit: [UOM_Code]
      interval_minutes: [MeteringInterval]
  interval:
    names: [IntervalInfo]
    fields:
      start: [IntervalPeriodTimestamp]
      value: [IntervalValue]
      status: [IntervalStatusCode]
  trailer:
    names: [MessageTrailer]
    fields:
      mprn_count: [MPRNCount]
      channel_count: [ChannelCount]
