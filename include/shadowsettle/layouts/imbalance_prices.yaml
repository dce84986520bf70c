# SEMO's report of the imbalance settlement price, in euros per MWh.
reader: imbalance_prices
clock: UTC  # of times without an offset: UTC or local. The report does not say, so UTC is inferred.
elements:
  report:
    names: [OutboundData]
    fields:
      published_at: [PublishTime]
      # Known, but not stored.
      schema: [noNamespaceSchemaLocation]
      dataset: [DatasetName]
      dataset_type: [DatasetType]
      date: [Date]
      date_type: [DateType]
  message:
    names: [PUB_30MinAvgImbalPrc]
    fields:
      start: [StartTime]
      end: [EndTime]
      price: [ImbalanceSettlementPrice]
      # Known, but not stored.
      row: [ROW]
      trade_date: [TradeDate]
      volume: [NetImbalanceVolume]
