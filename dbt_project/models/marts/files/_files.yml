models:
  - name: files
    description: One row per file received. Each member of a zip is a file.
    config: {contract: {enforced: true}}
    columns:
      - {name: file_name, data_type: text, description: '{{ doc("file_name") }}'}
      - {name: kind, data_type: text, description: '{{ doc("kind") }}'}
      - {name: state, data_type: text, description: "pending, loaded, duplicate, held or rejected."}
      - {name: reason, data_type: text, description: '{{ doc("reason") }}'}
      - {name: record_count, data_type: bigint, description: '{{ doc("record_count") }}'}
      - {name: received_at, data_type: timestamptz, description: '{{ doc("received_at") }}'}
      - {name: sha256, data_type: text, description: '{{ doc("sha256") }}'}
      - {name: file_id, data_type: bigint, description: '{{ doc("file_id") }}'}
      - {name: size_bytes, data_type: bigint, description: '{{ doc("size_bytes") }}'}
      - {name: received_by, data_type: text, description: '{{ doc("received_by") }}'}
      - {name: is_settled, data_type: boolean, description: '{{ doc("is_settled") }}'}

  - name: reference_faults
    description: One row per row of a reference file that the static-data gate set aside.
    config: {contract: {enforced: true}}
    columns:
      - {name: file_name, data_type: text, description: '{{ doc("file_name") }}'}
      - {name: line_number, data_type: integer, description: '{{ doc("line_number") }}'}
      - {name: reference_table, data_type: text, description: '{{ doc("reference_table") }}'}
      - {name: row_key, data_type: text, description: '{{ doc("row_key") }}'}
      - {name: fault, data_type: text, description: '{{ doc("fault") }}'}
      - {name: detail, data_type: text, description: '{{ doc("detail") }}'}
      - {name: file_id, data_type: bigint, description: '{{ doc("file_id") }}'}
