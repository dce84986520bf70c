from importlib.resources import files

from shadowsettle.landing import steps
from shadowsettle.warehouse.database.connection import connect

MESSAGE = (
    '<Doc><MessageHeader MessageTypeCode="116" MarketTimestamp="2026-09-04T03:00:00Z" RecipientID="S1"/>'
    '<MIM116_Title MPRN="10000000011" EffectiveFromDate="2026-09-03"/></Doc>'
)


def test_an_unused_message_is_a_duplicate_only_until_a_layout_learns_its_type(settings, tmp_path):
    (path := tmp_path / "116.xml").write_text(MESSAGE)
    (own := tmp_path / "layouts").mkdir()
    layout = (files("shadowsettle.layouts") / "portfolio_messages.yaml").read_text()
    (own / "portfolio_messages.yaml").write_text(layout.replace("  101: 101,", "  116: 116, 101: 101,"))
    learnt = settings.model_copy(update={"layouts_dir": own})
    for each in (settings, settings, learnt, learnt):
        steps.land(each, [path])
    with connect(settings) as connection:
        assert connection.execute("select state, kind, raw_tables from ops.files order by file_id").fetchall() == [
            ("loaded", "116", ["unused_messages"]),
            ("duplicate", "116", []),
            ("loaded", "116", ["message_headers", "portfolio_messages"]),
            ("duplicate", "116", []),
        ]
