"""The Airflow notifier for a day's alerts."""

from datetime import date
from html import escape

from airflow.sdk import BaseNotifier, Context

from shadowsettle.alerts._mail import MailNotifier
from shadowsettle.alerts.outbox import Alert, unsent
from shadowsettle.settings import Settings


class AlertNotifier(BaseNotifier):
    """Logs each alert, and sends them in one email. A failed email is tried again without logging them again."""

    def __init__(self, settings: Settings, day: date) -> None:
        super().__init__()
        self.settings = settings
        self.day = day

    def notify(self, context: Context) -> None:
        with unsent(self.settings, self.day, "logged") as alerts:
            self.log.info("New alerts for %s: %s", self.day, len(alerts))
            for alert in alerts:
                self.log.warning("%s", alert)
        if self.settings.alert_emails:
            with unsent(self.settings, self.day, "emailed") as alerts:
                if alerts:
                    # Not called as a callback, which would render the text of a bad file as a template.
                    self._email(self.settings.alert_emails, alerts).notify(context)

    def _email(self, addresses: str, alerts: list[Alert]) -> MailNotifier:
        items = "".join(f"<li>{escape(str(alert))}</li>\n" for alert in alerts)
        return MailNotifier(
            to=[address.strip() for address in addresses.split(",")],
            subject=f"shadowsettle: {len(alerts)} {'alert' if len(alerts) == 1 else 'alerts'} for {self.day}",
            html_content=f"<ul>\n{items}</ul>",
        )
