select
    determinant,
    array_to_string(account_kinds, ' ') as account_kinds,
    array_to_string(rate_units, ' ') as rate_units,
    quantity_unit,
    nullif(array_to_string(registers, ' '), '') as registers,
    nullif(array_to_string(optional_registers, ' '), '') as optional_registers,
    nullif(array_to_string(read_units, ' '), '') as read_units,
    needs_mic,
    needs_loss_factors,
    wording,
    supplier_unit_wording
from {{ ref('int_determinants') }}
