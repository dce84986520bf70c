from email import message_from_bytes, policy
from socketserver import StreamRequestHandler, TCPServer
from threading import Thread

import pytest


class MailSession(StreamRequestHandler):
    """Enough of SMTP to take a message."""

    def handle(self):
        self.wfile.write(b"220 ready\r\n")
        for line in self.rfile:
            if line.strip().upper() == b"DATA":
                self.wfile.write(b"354 go on\r\n")
                text = b"".join(iter(self.rfile.readline, b".\r\n"))
                self.server.mails.append(message_from_bytes(text, policy=policy.default))
            self.wfile.write(b"250 ok\r\n")


@pytest.fixture
def mail_sink():
    with TCPServer(("127.0.0.1", 0), MailSession) as server:
        server.mails = []
        Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()
