"""An SMTP server on loopback that demands TLS and a login, and prints each message as Python's own parser reads it.

Usage: smtp_server.py starttls|ssl CERTIFICATE KEY
With SMTPUTF8=1 in its environment, it supports that extension.
"""
import asyncio
import email
import email.policy
import json
import os
import ssl
import sys

from aiosmtpd.smtp import SMTP, AuthResult


class Handler:
    async def handle_RCPT(self, server, session, envelope, address, options):
        if address.startswith("nobody@"):
            return "550 No such mailbox"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        message = email.message_from_bytes(envelope.original_content, policy=email.policy.default)
        print("message " + json.dumps({
            "raw": envelope.original_content.decode("utf-8" if envelope.smtp_utf8 else "ascii"),
            "recipients": envelope.rcpt_tos,
            "from": [f"{address.display_name}|{address.addr_spec}" for address in message["From"].addresses],
            "names": [address.display_name for address in message["To"].addresses],
            "subject": str(message["Subject"]),
            "parts": [f"{part.get_content_type()} {part.get_filename() or ''}".strip() for part in message.walk()],
            "text": message.get_body(("plain",)).get_content(),
            "html": message.get_body(("html",)).get_content(),
            "ids": [str(part["Content-Id"]).strip("<>") for part in message.walk() if part["Content-Id"]],
        }), flush=True)
        return "250 OK"


def check_login(server, session, envelope, mechanism, given):
    return AuthResult(success=(given.login, given.password) == (b"shop", b"s3cret"), handled=False)


async def serve(channel, certificate, key):
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(certificate, key)
    upgrades = channel == "starttls"
    server = await asyncio.get_running_loop().create_server(
        lambda: SMTP(Handler(), hostname="localhost", tls_context=tls if upgrades else None, require_starttls=upgrades,
                     authenticator=check_login, auth_required=True, auth_require_tls=upgrades,
                     enable_SMTPUTF8=os.environ.get("SMTPUTF8") == "1"),
        "127.0.0.1", 0, ssl=None if upgrades else tls)
    print("port", server.sockets[0].getsockname()[1], flush=True)
    await server.serve_forever()


asyncio.run(serve(*sys.argv[1:]))
