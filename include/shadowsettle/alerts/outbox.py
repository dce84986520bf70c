"""Which of a day's alerts are still to be sent by a channel, and the record of those that were."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date

from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import connect

CLAIM = """
    insert into ops.sent_alerts (alert_date, channel, kind, subject, message)
    select %(day)s, %(channel)s, kind, subject, coalesce(message, '') from marts.alerts
    where %(day)s between first_date and last_date
    order by kind, subject
    on conflict do nothing
    returning kind, subject, message
"""
LOG = "insert into ops.process_log (actor, step, state, message) values ('shadowsettle', 'alert', %s, %s)"


@dataclass(frozen=True)
class Alert:
    kind: str
    subject: str
    message: str

    def __str__(self) -> str:
        return f"{self.kind.replace('_', ' ').capitalize()}, {self.subject}: {self.message}"


@contextmanager
def unsent(settings: Settings, day: date, channel: str) -> Iterator[list[Alert]]:
    """The day's alerts that the channel has not had. They count as sent only if the block ends without an error."""
    with connect(settings) as connection, connection.transaction():
        connection.execute("set local jit = off")
        alerts = [Alert(*row) for row in connection.execute(CLAIM, {"day": day, "channel": channel})]
        yield alerts
        connection.cursor().executemany(LOG, [(channel, f"{day}: {alert}") for alert in alerts])
