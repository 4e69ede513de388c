"""An SMTP server on a loopback port, for the tests. It prints its port, and then each mail that it accepts as a line of JSON.

It refuses every recipient whose address starts with "nobody". Python's own parser decodes the mail.
"""
import argparse
import asyncio
import email
import email.policy
import json
import ssl

from aiosmtpd.smtp import SMTP, AuthResult

parser = argparse.ArgumentParser()
parser.add_argument("--starttls", metavar="PEM", help="require STARTTLS, with this key and certificate")
parser.add_argument("--smtps", metavar="PEM", help="speak TLS from the start, with this key and certificate")
parser.add_argument("--login", metavar="USER:PASSWORD", help="require this login")
options = parser.parse_args()


class Handler:
    async def handle_RCPT(self, server, session, envelope, address, rcpt_options):
        if address.startswith("nobody"):
            return "550 the server's private words"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        message = email.message_from_bytes(envelope.content, policy=email.policy.default)
        print(json.dumps({
            "sender": envelope.mail_from,
            "recipients": envelope.rcpt_tos,
            "tls": server.transport.get_extra_info("ssl_object") is not None,
            "loggedIn": bool(session.authenticated),
            "ascii": envelope.content.isascii(),
            "headers": {name.lower(): str(value) for name, value in message.items()},
            "body": message.get_content().replace("\r\n", "\n"),
        }), flush=True)
        return "250 OK"


def authenticate(server, session, envelope, mechanism, data):
    return AuthResult(success=f"{data.login.decode()}:{data.password.decode()}" == options.login, handled=False)


def tls_context(pem):
    if pem is None:
        return None
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(pem)
    return context


def connection():
    return SMTP(
        Handler(), hostname="localhost", tls_context=tls_context(options.starttls), require_starttls=bool(options.starttls),
        authenticator=authenticate, auth_required=bool(options.login), auth_require_tls=bool(options.starttls))


async def main():
    server = await asyncio.get_running_loop().create_server(connection, "127.0.0.1", 0, ssl=tls_context(options.smtps))
    print("port", server.sockets[0].getsockname()[1], flush=True)
    await server.serve_forever()


asyncio.run(main())
