"""A day's alerts go through Airflow's `smtp_default` connection to mail servers of each kind."""

import json
import subprocess
import sys

import pytest

from shadowsettle.orchestration.environment import airflow_environment, make_airflow_home
from shadowsettle.warehouse.database.connection import connect

# Airflow is kept out of the tests' own process. This one sends an alert for each line that it is given.
SENDER = """
import json, os, sys
from datetime import date
from shadowsettle.alerts import _mail
from shadowsettle.alerts.notifier import AlertNotifier
from shadowsettle.settings import load_settings

for number, line in enumerate(sys.stdin):
    case = json.loads(line)
    os.environ.update(AIRFLOW_CONN_SMTP_DEFAULT=json.dumps(case["connection"]), SSL_CERT_FILE=case["trusted"])
    # Only root can listen on 587 or 465, so the server's port stands in for one of them.
    port = case["connection"]["port"]
    _mail.STARTTLS_PORTS, _mail.TLS_PORTS = ([port] * (case["as_port"] == usual) for usual in (587, 465))
    try:
        AlertNotifier(load_settings(), date.fromordinal(738000 + number)).notify({})
        print("outcome: sent", flush=True)
    except Exception as error:
        print("outcome:", type(error).__name__, flush=True)
"""
ALERT = """
    create schema marts;
    create view marts.alerts as select
        'held_file' as kind, 'a.csv' as subject, 'It is held.' as message,
        date '2000-01-01' as first_date, date '2100-01-01' as last_date
"""
BOTH_KINDS = [("starttls", 587), ("tls", 465), ("starttls", None), ("tls", None)]


@pytest.fixture(scope="module")
def send(module_settings, mail_certificate):
    make_airflow_home(module_settings)
    with connect(module_settings) as connection:
        connection.execute(ALERT)
    environment = airflow_environment(module_settings) | {"SHADOWSETTLE_ALERT_EMAILS": "a@example.test"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", SENDER], env=environment, text=True, **pipes) as sender:

        def send(server, as_port=None, trusted=mail_certificate, password=None, **extra):
            host, port = server.server_address
            connection = {"conn_type": "smtp", "host": host, "port": port}
            connection["extra"] = {"from_email": "alerts@example.test", "timeout": 10, **extra}
            if server.kind != "plain":
                connection |= {"login": server.login[0], "password": password or server.login[1]}
            case = {"connection": connection, "as_port": as_port, "trusted": str(trusted)}
            print(json.dumps(case), file=sender.stdin, flush=True)
            return next(line.split()[1] for line in sender.stdout if line.startswith("outcome: "))

        yield send


@pytest.mark.parametrize("unticked", [{}, {"disable_ssl": False, "disable_tls": False}])
@pytest.mark.parametrize(("kind", "port"), BOTH_KINDS)
def test_connection_as_the_manual_has_it_logs_in_and_sends(send, mail_server, kind, port, unticked):
    server = mail_server(kind)
    assert send(server, port, **unticked) == "sent"
    assert server.logins == [server.login]
    [mail] = server.mails
    assert (mail["From"], mail["To"]) == ("alerts@example.test", "a@example.test")
    assert "Held file, a.csv: It is held." in mail.get_body().get_content()


@pytest.mark.parametrize(("kind", "port"), BOTH_KINDS)
def test_server_with_an_unknown_certificate_never_gets_the_login(send, mail_server, tmp_path, kind, port):
    server = mail_server(kind)
    assert send(server, port, trusted=tmp_path / "none.pem") == "SSLCertVerificationError"
    assert server.logins == server.mails == []


def test_wrong_password_fails(send, mail_server):
    assert send(mail_server("tls"), 465, password="another") == "SMTPAuthenticationError"


@pytest.mark.parametrize("port", [587, None])
def test_nothing_is_sent_in_the_clear_unless_the_connection_says_so(send, mail_server, port):
    server = mail_server("plain")
    assert (send(server, port), server.mails) == ("SMTPNotSupportedError", [])


@pytest.mark.parametrize(
    ("kind", "port", "disabled"),
    [("starttls", 465, ["disable_ssl"]), ("tls", 587, ["disable_tls"]), ("plain", 587, ["disable_ssl", "disable_tls"])],
)
def test_connection_that_disables_a_kind_is_obeyed_whatever_its_port(send, mail_server, kind, port, disabled):
    server = mail_server(kind)
    assert (send(server, port, **dict.fromkeys(disabled, True)), len(server.mails)) == ("sent", 1)
