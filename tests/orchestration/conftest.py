"""Mail servers on 127.0.0.1. Those with TLS take no mail without it, nor without the login."""

import ssl
from base64 import b64decode
from contextlib import ExitStack, suppress
from datetime import UTC, datetime, timedelta
from email import message_from_bytes, policy
from ipaddress import ip_address
from socketserver import BaseRequestHandler, ThreadingTCPServer
from threading import Thread

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

HOST = "127.0.0.1"


class MailSession(BaseRequestHandler):
    """Enough of SMTP to take a message. The server's kind is "plain", "starttls" (as on 587) or "tls" (as on 465)."""

    def handle(self):
        self.is_encrypted = self.is_logged_in = False
        with suppress(OSError), ExitStack() as self.opened:  # A client that distrusts the certificate hangs up.
            if self.server.kind == "tls":
                self.encrypt()
            else:
                self.lines = self.opened.enter_context(self.request.makefile("rb"))
            self.say("220 ready")
            while line := self.lines.readline():
                self.answer(*line.decode("latin-1").split() or [""])

    def encrypt(self):
        self.request = self.opened.enter_context(self.server.tls.wrap_socket(self.request, server_side=True))
        self.lines = self.opened.enter_context(self.request.makefile("rb"))
        self.is_encrypted = True

    def say(self, *lines):
        self.request.sendall("".join(f"{line}\r\n" for line in lines).encode())

    def answer(self, verb, *words):
        verb, can_upgrade = verb.upper(), self.server.kind == "starttls" and not self.is_encrypted
        if verb == "EHLO":
            self.say("250-hello", "250 STARTTLS" if can_upgrade else "250 AUTH PLAIN")
        elif verb == "STARTTLS" and can_upgrade:
            self.say("220 go on")
            self.encrypt()
        elif verb == "AUTH":
            login = tuple(b64decode(words[1]).decode().split("\0")[1:])
            self.server.logins.append(login)
            self.is_logged_in = self.is_encrypted and login == self.server.login
            self.say("235 welcome" if self.is_logged_in else "535 wrong login")
        elif self.server.kind != "plain" and not self.is_logged_in:
            self.say("530 log in first")
        elif verb == "DATA":
            self.say("354 go on")
            text = b"".join(iter(self.lines.readline, b".\r\n"))
            self.server.mails.append(message_from_bytes(text, policy=policy.default))
            self.say("250 ok")
        else:
            self.say("250 ok")


@pytest.fixture(scope="session")
def mail_certificate(tmp_path_factory):
    """A certificate for 127.0.0.1 that signs itself. Its key is beside it."""
    key = ec.generate_private_key(ec.SECP256R1())
    name = x509.Name.from_rfc4514_string("CN=test mail server")
    now, day = datetime.now(UTC), timedelta(days=1)
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), x509.random_serial_number(), now - day, now + day)
        .add_extension(x509.SubjectAlternativeName([x509.IPAddress(ip_address(HOST))]), critical=False)
        .sign(key, hashes.SHA256())
    )
    path, pem = tmp_path_factory.mktemp("mail") / "certificate.pem", serialization.Encoding.PEM
    path.write_bytes(certificate.public_bytes(pem))
    path.with_suffix(".key").write_bytes(
        key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    )
    return path


@pytest.fixture
def mail_server(mail_certificate):
    """Starts a server of the kind given."""
    with ExitStack() as running:

        def start(kind):
            server = running.enter_context(ThreadingTCPServer((HOST, 0), MailSession))
            server.daemon_threads = True  # A client that has failed may never hang up.
            server.kind, server.login, server.mails, server.logins = kind, ("alerts", "a password"), [], []
            server.tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            server.tls.load_cert_chain(mail_certificate, mail_certificate.with_suffix(".key"))
            Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
            running.callback(server.shutdown)
            return server

        yield start


@pytest.fixture
def mail_sink(mail_server, mail_certificate, monkeypatch):
    """A STARTTLS server, whose certificate is trusted by the processes that the test starts."""
    monkeypatch.setenv("SSL_CERT_FILE", str(mail_certificate))
    return mail_server("starttls")
