"""Airflow's SMTP hook, made to choose one kind of TLS.

Left to itself it opens a TLS connection and then asks for STARTTLS as well, which no mail server allows.
"""

import ssl
from functools import cached_property

from airflow.providers.smtp.hooks.smtp import SmtpHook
from airflow.providers.smtp.notifications.smtp import SmtpNotifier

STARTTLS_PORTS = (25, 587)
TLS_PORTS = (465, None)  # A connection with no port goes to 465.


class MailHook(SmtpHook):
    """Sends mail over either TLS or STARTTLS. Both check the server's certificate before the login is sent.

    If the Airflow connection disables one of them, that is obeyed.
    """

    _answered_in_plain_text = False

    @property
    def _is_left_to_us(self) -> bool:
        return super().use_ssl and super().smtp_starttls

    @property
    def use_ssl(self) -> bool:
        if not self._is_left_to_us:
            return super().use_ssl
        return self.port not in STARTTLS_PORTS and not self._answered_in_plain_text

    @property
    def smtp_starttls(self) -> bool:
        return not self.use_ssl if self._is_left_to_us else super().smtp_starttls

    def get_conn(self) -> SmtpHook:
        """Connects to the mail server. Where the port does not show which to use, it tries TLS and then STARTTLS."""
        try:
            return super().get_conn()
        except ssl.SSLCertVerificationError:
            raise
        except ssl.SSLError:
            if not (self._is_left_to_us and self.use_ssl) or self.port in TLS_PORTS:
                raise
        self._answered_in_plain_text = True
        return super().get_conn()


class MailNotifier(SmtpNotifier):
    @cached_property
    def hook(self) -> SmtpHook:
        return MailHook(smtp_conn_id=self.smtp_conn_id, auth_type=self.auth_type)
