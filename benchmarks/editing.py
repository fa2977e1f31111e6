"""How soon the language server's diagnostics follow an edit, beside the time that `rhparse check` takes."""

import asyncio
import subprocess
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import monotonic

from lsprotocol import types
from pygls.lsp.client import LanguageClient

from rhparse import commands

RHPARSE = (sys.executable, "-m", "rhparse")
REPEATS = 5
FAILING = 'suite s@ { example "The shop closed early." has obj(closed, shop) }'
# The diagnostic of each edit has its number, which stands for `@`.
EDITS = {
    "a syntax error": "class c = noun word@",
    "an undefined name": "class c = word@",
    "a failing example": FAILING,
    "a failing example, after a change to the lexicon": FAILING + ' entry noun "word@" { }',
}


async def delays(file: Path) -> dict[str, float]:
    client, messages = LanguageClient("benchmark", "1"), asyncio.Queue[str]()

    @client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    def receive(params: types.PublishDiagnosticsParams) -> None:
        messages.put_nowait(" ".join(each.message for each in params.diagnostics))

    async def delay(text: str, number: int) -> float:
        change = types.TextDocumentContentChangeWholeDocument(text.replace("@", str(number)))
        document, start = types.VersionedTextDocumentIdentifier(number, file.as_uri()), monotonic()
        client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))
        while f"{number}'" not in await asyncio.wait_for(messages.get(), 60):
            pass
        return monotonic() - start

    await client.start_io(*RHPARSE, "lsp")
    await client.initialize_async(types.InitializeParams(types.ClientCapabilities()))
    item = types.TextDocumentItem(file.as_uri(), "rhparse", 0, "")
    client.text_document_did_open(types.DidOpenTextDocumentParams(item))
    numbers = iter(range(1, 1000))
    found = {"the first check": await delay(FAILING, next(numbers))}
    for name, text in EDITS.items():
        found[name] = median([await delay(text, next(numbers)) for _ in range(REPEATS)])
    await client.shutdown_async(None)
    client.exit(None)
    await client.stop()
    return found


def main() -> None:
    with TemporaryDirectory() as folder:
        commands.init(folder)
        found = asyncio.run(delays(Path(folder) / "grammars" / "rules.rh"))
        start = monotonic()
        subprocess.run([*RHPARSE, "check", "--project", folder], stdout=subprocess.DEVNULL, check=False)
        check = monotonic() - start
    for name, seconds in found.items():
        print(f"{seconds:5.2f} s  {seconds / check:4.0%} of `rhparse check`  {name}")


if __name__ == "__main__":
    main()
