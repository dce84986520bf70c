"""GB flows, from their bytes to their states."""

from shadowsettle.landing import steps
from shadowsettle.warehouse.database.connection import connect

SOUND = """ZHV|41|D0364004|Z|EMRS|X|SUPP|20241104070000||||OPER|
71I|P1|7|20241104|20241111|1.10|
49L|1|2|3|4|5|
ZPT|41|2||1|20241104070005|
"""
FILES = {
    "sound": SOUND,
    "miscounted": SOUND.replace("ZPT|41|2", "ZPT|41|3"),
    "test": SOUND.replace("OPER", "TE01"),
    "unknown": SOUND.replace("49L", "99Z"),
    "cut": SOUND.partition("ZPT")[0],
}


def test_a_flow_is_loaded_held_or_rejected_whole(settings, tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    steps.land(settings, [tmp_path / name for name in FILES])
    with connect(settings) as connection:
        found = connection.execute("""
            select file_name, state, sum((fields ->> 'invoice_total')::numeric)::text
            from ops.files left join raw.emr_records using (file_id) group by 1, 2 order by 1
        """).fetchall()
    assert found == [
        ("cut", "rejected", None),
        ("miscounted", "held", "1.10"),
        ("sound", "loaded", "1.10"),
        ("test", "held", "1.10"),
        ("unknown", "held", "1.10"),
    ]
