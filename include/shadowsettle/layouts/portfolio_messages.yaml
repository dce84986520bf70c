# Registrations, losses, cancellations and changes to a meter point. The spellings of 101, 105, 301 and 331 are those
# of real messages, and the other types are taken to share them.
# Names match whatever their case, underscores or namespace, and a field may be an attribute or a child element.
reader: portfolio_messages
message_types: {
  101: 101, 105: 105, 105L: 105L, 106D: 106D, 106E: 106E, 111: 111, 111A: 111A, 111L: 111L, 115: 115, 301: 301, 331: 331,
  N101: 101, N105: 105, N105L: 105L, N106D: 106D, N106E: 106E, N111: 111, N111A: 111A, N111L: 111L, N115: 115,
  N301: 301, N331: 331,
}
body_prefix: MIM  # A body such as MIM105_AnyTitle is one message, unless it holds MPRNLevelInfo.
cancellations: [111, 111A, 111L]  # these need a business reference, and no date
may_lack_date: [101]
with_meters: [331]
# Each of these is a meter too. A plain MeterID counts as retained.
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
      effective_date: [EffectiveFromDate]
      business_reference: [MPBusinessReference]
      status_code: [MeterPointStatusCode]
      supplier_unit: [SupplierUnitID]
      duos_group: [DUOS_Group]
      load_profile: [LoadProfileCode]
      loss_factor_code: [DLF_Code]
      meter_configuration: [MeterConfigurationCode]
      settlement_class: [SettlementClassCode]
      mic_kva: [MaximumImportCapacity]
      mic_date: [MICStartDate]
      mec_kva: [MaximumExportCapacity]
  meter:
    names: [MeterID]
    fields:
      serial_number: [SerialNumber]
  channel:
    names: [RegisterChannelInformation]
    fields:
      register: [RegisterTypeCode]
      unit: [UOM_Code]
      interval_minutes: [MeteringInterval]
  trailer:
    names: [MessageTrailer]
    fields:
      mprn_count: [MPRNCount]
      channel_count: [ChannelCount]
# Attributes and elements that are known to be something else. They are passed over, with all that they hold.
unused: [
  SupplierMPID, SupplierMPIDOld, SSAC, ConnectionSystemCode, COT_LE_Flag, ReadFrequencyCode, ReadCycle,
  RegistrationReceiptDate, DUoSBillingFrequencyCode, DuosBillingCycle, CommsTechnicallyFeasible,
  CurrentChargeableServiceCapacity, SmartDataServices, MIM105_SmartDataServices, NetworksReferenceNumber,
  EssentialPlantFlag, MeterCategoryCode, MeterLocationCode, ExchangedMeterReference, MeterRegisterSequence,
  MeterPointAddress, CustomerName, CustomerContactDetails, NotificationAddress, TechnicalContact,
  CustomerServiceSpecialNeeds, MedicalEquipmentDetailsCode,
]
