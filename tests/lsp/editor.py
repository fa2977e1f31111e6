"""Drives the language server as an editor does."""

import asyncio
import sys
from contextlib import asynccontextmanager

from lsprotocol import types
from pytest_lsp import ClientServerConfig, client_capabilities

CURSOR = "‸"
PATIENCE_SECONDS = 60


@asynccontextmanager
async def start_editor(*flags, name="visual_studio_code"):
    client = await ClientServerConfig(
        [sys.executable, "-P", "-m", "rhparse", "lsp", *map(str, flags)]
    ).start()
    editor = Editor(client)
    client.feature(types.CLIENT_REGISTER_CAPABILITY)(
        lambda params: editor.registrations.extend(params.registrations)
    )
    capabilities = client_capabilities(name)
    editor.server = (await client.initialize_session(types.InitializeParams(capabilities))).capabilities
    try:
        yield editor
    finally:
        await client.shutdown_session()
        await client.stop()


class Editor:
    def __init__(self, client):
        self.client = client
        self.registrations = []
        self.versions = {}

    def type(self, file, text):
        """Gives the file this unsaved text. Returns the file and the cursor, as a request names them."""
        uri, text, before = (
            getattr(file, "as_uri", lambda: file)(),
            text.replace(CURSOR, ""),
            text.split(CURSOR)[0],
        )
        version = self.versions[uri] = self.versions.get(uri, 0) + 1
        if version == 1:
            item = types.TextDocumentItem(uri, "rhparse", version, text)
            self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        else:
            document = types.VersionedTextDocumentIdentifier(version, uri)
            change = types.TextDocumentContentChangeWholeDocument(text)
            self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))
        position = types.Position(before.count("\n"), len(before.split("\n")[-1].encode("utf-16-le")) // 2)
        return {"text_document": types.TextDocumentIdentifier(uri), "position": position}

    def close(self, uri):
        del self.versions[uri]
        self.client.text_document_did_close(
            types.DidCloseTextDocumentParams(types.TextDocumentIdentifier(uri))
        )

    async def shown(self, file, *messages):
        """Waits until the file has just these diagnostics, each known by a part of its message."""
        uri = getattr(file, "as_uri", lambda: file)()
        deadline = asyncio.get_running_loop().time() + PATIENCE_SECONDS
        while True:
            found = self.client.diagnostics.get(uri)
            pairs = zip(messages, found or (), strict=False)
            if (
                found is not None
                and len(found) == len(messages)
                and all(part in each.message for part, each in pairs)
            ):
                return found
            assert asyncio.get_running_loop().time() < deadline, found
            await asyncio.sleep(0.01)

    async def definitions(self, file, text):
        return await self.client.text_document_definition_async(
            types.DefinitionParams(**self.type(file, text))
        )

    async def references(self, file, text, with_declarations):
        params = types.ReferenceParams(
            context=types.ReferenceContext(with_declarations), **self.type(file, text)
        )
        return await self.client.text_document_references_async(params)

    async def hover(self, file, text):
        found = await self.client.text_document_hover_async(types.HoverParams(**self.type(file, text)))
        return found.contents.value if found else None

    async def completions(self, file, text):
        items = await self.client.text_document_completion_async(
            types.CompletionParams(**self.type(file, text))
        )
        return {item.label for item in items}

    async def outline(self, file, text):
        params = types.DocumentSymbolParams(self.type(file, text)["text_document"])
        return await self.client.text_document_document_symbol_async(params)

    async def colours(self, file, text):
        """Each token, with its type and modifiers."""
        params = types.SemanticTokensParams(self.type(file, text)["text_document"])
        data = (await self.client.text_document_semantic_tokens_full_async(params)).data
        legend, line, start, tokens = self.server.semantic_tokens_provider.legend, 0, 0, []
        for down, right, length, kind, bits in zip(*[iter(data)] * 5, strict=True):
            line, start = line + down, right if down else start + right
            modifiers = [name for number, name in enumerate(legend.token_modifiers) if bits >> number & 1]
            token = cut(text.split("\n")[line], start, start + length)
            tokens.append((token, " ".join([legend.token_types[kind], *modifiers])))
        return tokens


def cut(line, start, end):
    return line.encode("utf-16-le")[2 * start : 2 * end].decode("utf-16-le")


def text_at(text, span):
    return cut(
        text.replace(CURSOR, "").split("\n")[span.start.line], span.start.character, span.end.character
    )
