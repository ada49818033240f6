"""People's public keys, and the server's own."""

import os
import re
from pathlib import Path

import asyncssh

from fsm.core.phrase import InputError, Phrase
from scenarios.classroom.store import Store
from scenarios.journal.file import put_in_place


def spelt(key: asyncssh.SSHKey) -> str:
    """Its type and its data, without a comment."""
    return " ".join(key.export_public_key().decode(errors="replace").split()[:2])


def read_keys(text: str) -> tuple[str, ...]:
    """One a line as OpenSSH writes them, or one block as PuTTY does."""
    if re.search("PRIVATE KEY|PuTTY-User-Key-File", text):
        raise InputError(Phrase("That is a private key, which its owner must keep. Give the public one, from “.pub”."))
    lines = [line.strip() for line in text.splitlines() if line.strip() and not line.lstrip().startswith("#")]
    blocks = ["\n".join(lines) + "\n"] if not lines or lines[0].startswith("----") else lines
    try:
        return tuple(dict.fromkeys(spelt(asyncssh.import_public_key(block.encode())) for block in blocks))
    except (asyncssh.KeyImportError, ValueError):
        raise InputError(Phrase("That is not a public key. One begins with its type, such as “ssh-ed25519”.")) from None


def host_key(store: Store) -> asyncssh.SSHKey:
    """Made on the first start. A damaged one is never replaced, because every client would then take alarm."""
    path = store.host_key
    with store.trouble():
        if not path.exists():
            draft = Path(f"{path}.draft")
            with open(os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600), "wb") as file:
                file.write(asyncssh.generate_private_key("ssh-ed25519").export_private_key())
            put_in_place(draft, path)
        try:
            return asyncssh.read_private_key(path)
        except asyncssh.KeyImportError:
            cause = Phrase("{file} is not a host key. Restore it, or delete it to have a new one made.", file=str(path))
            raise InputError(cause) from None
