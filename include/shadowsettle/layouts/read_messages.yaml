# Register reads and their withdrawals. The spellings of 300, 300S, 306, 307, 310, 320 and 332 are those of real
# messages, and the other types are taken to share them.
# Names match whatever their case, underscores or namespace, and a field may be an attribute or a child element.
reader: read_messages
message_types: {
  300: 300, 300S: 300S, 305: 305, 306: 306, 307: 307, 310: 310, 320: 320, 332: 332, 345: 345,
  300W: 300W, 306W: 306W, 307W: 307W, 310W: 310W, 320W: 320W, 332W: 332W,
  N300: 300, N300S: 300S, N305: 305, N306: 306, N307: 307, N310: 310, N320: 320, N332: 332, N345: 345,
  N300W: 300W, N306W: 306W, N307W: 307W, N310W: 310W, N320W: 320W, N332W: 332W,
}
body_prefix: MIM  # A body such as MIM300_AnyTitle is one message, unless it holds MPRNLevelInfo.
withdrawals: [300W, 306W, 307W, 310W, 320W, 332W]
midnight_readings: [345]
# Is the ReadDate of a reading at midnight the day that `ends` then, or the day that `starts` then?
midnight_read_date: ends
# Each of these is a meter too, and says what an exchange did with it.
meter_changes:
  new: [NewMeterRegisters]
  retained: [RetainedMeterRegisters]
  removed: [RemovedMeterRegisters]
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
      networks_reference: [NetworksReferenceNumber]
      read_date: [ReadDate]
      effective_date: [EffectiveFromDate]  # stands in for a missing read date
      load_profile: [LoadProfileCode]
      duos_group: [DUOS_Group]
      status_code: [MeterPointStatusCode]
      meter_configuration: [MeterConfigurationCode]
  usage_factor:
    names: [UsageFactors]
    fields:
      timeslot: [TimeslotCode]
      effective_date: [EffectiveFromDate]
      actual: [ActualUsageFactor]
      estimated: [EstimatedUsageFactor]
  meter:
    names: [MeterID]
    fields:
      serial_number: [SerialNumber]
  register:
    names: [RegisterLevelInfo]
    fields:
      register: [RegisterTypeCode]
      timeslot: [TimeslotCode]
      unit: [UOM_Code]
      reading: [ReadingValue]
      multiplier: [MeterMultiplier]
      previous_read_date: [PreviousReadDate]
      consumption: [Consumption]
      read_type: [ReadTypeCode]
  trailer:
    names: [MessageTrailer]
    fields:
      mprn_count: [MPRNCount]
      channel_count: [ChannelCount]  # the number of registers
# Attributes and elements that are known to be something else. They are passed over, with all that they hold.
# PreDecimalDetails is the number of dials, and EstimatedConsumption is for a whole year.
unused: [
  MPBusinessReference, EssentialPlantFlag, MeterCategoryCode, MeterLocationCode, ExchangedMeterReference,
  MeterRegisterSequence, ReadReasonCode, ReadStatusCode, PreDecimalDetails, PostDecimalDetails, EstimatedConsumption,
  MeterReaderRemarks, MeterReaderRemarkCode, ReadingReplacementVersionNumber, AlertFlag,
  MeterPointAddress, CustomerName, CustomerContactDetails, NotificationAddress, TechnicalContact,
  CustomerServiceSpecialNeeds, MedicalEquipmentDetailsCode,
]
