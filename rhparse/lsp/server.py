"""Answers an editor's requests, by the Language Server Protocol."""

import os
import sys
from importlib.metadata import version
from pathlib import Path

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from rhparse.dsl.syntax import Node
from rhparse.lsp import colours, hover
from rhparse.lsp.completion import complete, unfinished_word
from rhparse.lsp.index import nodes_around, variable_places
from rhparse.lsp.kinds import look_of
from rhparse.lsp.outline import outline
from rhparse.lsp.session import Session
from rhparse.project.folders import PROJECT_SUFFIXES
from rhparse.project.manifest import MANIFEST


def serve(trusted: list[Path]) -> None:
    """Runs until the editor ends it. Only the projects in `trusted` folders have their Python run."""
    # Whatever a project's Python prints must not reach the editor as a message.
    messages = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    # Whole texts, since pygls would count lines differently from the editor at characters such as U+2028.
    server = LanguageServer("rhparse", version("rhparse"), types.TextDocumentSyncKind.Full)
    session = Session(server, trusted)
    _follow_files(server, session)
    _answer_about_places(server, session)
    _answer_about_files(server, session)
    server.start_io(stdout=messages)


def _follow_files(server: LanguageServer, session: Session) -> None:
    @server.feature(types.INITIALIZED)
    def watch(_: types.InitializedParams) -> None:
        workspace = server.client_capabilities.workspace
        watching = workspace and workspace.did_change_watched_files
        if watching and watching.dynamic_registration:
            names = (MANIFEST, *(f"*{suffix}" for suffix in PROJECT_SUFFIXES))
            options = {"watchers": [{"globPattern": f"**/{name}"} for name in names]}
            registration = types.Registration("files", types.WORKSPACE_DID_CHANGE_WATCHED_FILES, options)
            server.client_register_capability(types.RegistrationParams([registration]))

    @server.feature(types.TEXT_DOCUMENT_DID_OPEN)
    def opened(params: types.DidOpenTextDocumentParams) -> None:
        session.update(params.text_document.uri, params.text_document.text)

    @server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
    def changed(params: types.DidChangeTextDocumentParams) -> None:
        uri = params.text_document.uri
        session.update(uri, server.workspace.get_text_document(uri).source)

    @server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
    def closed(params: types.DidCloseTextDocumentParams) -> None:
        session.close(params.text_document.uri)

    @server.feature(types.TEXT_DOCUMENT_DID_SAVE)
    def saved(_: types.DidSaveTextDocumentParams) -> None:
        session.check_again()

    @server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
    def changed_on_disk(_: types.DidChangeWatchedFilesParams) -> None:
        session.check_again()


def _answer_about_places(server: LanguageServer, session: Session) -> None:
    def column_of(uri: str, position: types.Position) -> int:
        line = session.source(uri).place(position.line + 1, 1).source_line
        return session.positions.column(line, position.character)

    def around(uri: str, position: types.Position) -> list[Node]:
        nodes = session.index(uri).files[session.source(uri).name]
        return nodes_around(nodes, position.line + 1, column_of(uri, position))

    def same_variable(nodes: list[Node]) -> list[Node]:
        places = variable_places(nodes[0]) if nodes else []
        return [name for name in places if nodes[-1] in places and name.text == nodes[-1].text]

    def locations(names: list[Node]) -> list[types.Location]:
        return [
            types.Location(session.uri(name.source.name), session.positions.of_name(name)) for name in names
        ]

    @server.feature(types.TEXT_DOCUMENT_DEFINITION)
    def definition(params: types.DefinitionParams) -> list[types.Location]:
        index, nodes = (
            session.index(params.text_document.uri),
            around(params.text_document.uri, params.position),
        )
        if nodes and (use := index.uses.get(nodes[-1])):
            return locations([each.node for each in index.definitions(use)])
        return locations(same_variable(nodes)[:1])

    @server.feature(types.TEXT_DOCUMENT_REFERENCES)
    def references(params: types.ReferenceParams) -> list[types.Location]:
        index, nodes = (
            session.index(params.text_document.uri),
            around(params.text_document.uri, params.position),
        )
        with_declarations = params.context.include_declaration
        if nodes and (use := index.uses.get(nodes[-1])):
            found = index.references(use)
            return locations([each.node for each in found if with_declarations or not each.declaration])
        return locations(same_variable(nodes)[0 if with_declarations else 1 :])

    @server.feature(types.TEXT_DOCUMENT_HOVER)
    async def describe(params: types.HoverParams) -> types.Hover | None:
        uri = params.text_document.uri
        nodes, column = around(uri, params.position), column_of(uri, params.position)
        if len(nodes) < 2:
            return None
        paragraphs = hover.describe_name(session.index(uri), nodes)
        if not paragraphs and hover.is_about_words(nodes) and (pipeline := await session.pipeline(uri)):
            paragraphs = hover.describe_word(pipeline, nodes, column)
        return types.Hover(_markup(paragraphs, server.client_capabilities)) if paragraphs else None

    @server.feature(types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(trigger_characters=["."]))
    def completion(params: types.CompletionParams) -> list[types.CompletionItem]:
        uri, line = params.text_document.uri, params.position.line + 1
        source, column = session.source(uri), column_of(uri, params.position)
        if line > len(source.lines):
            return []
        start, _ = unfinished_word(source.lines[line - 1], column)
        typed = session.positions.span(source.place(line, start + 1), column - 1 - start)
        return [
            types.CompletionItem(
                label=offer.name,
                kind=look_of(offer.kind).completion,
                detail=offer.kind,
                documentation=offer.reason or None,
                text_edit=types.TextEdit(typed, offer.name),
            )
            for offer in complete(session.index(uri), source, line, column)
        ]


def _answer_about_files(server: LanguageServer, session: Session) -> None:
    @server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
    def symbols(params: types.DocumentSymbolParams) -> list[types.DocumentSymbol]:
        uri = params.text_document.uri
        return outline(session.index(uri).files[session.source(uri).name], session.positions)

    @server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, colours.LEGEND)
    def colour(params: types.SemanticTokensParams) -> types.SemanticTokens:
        uri = params.text_document.uri
        return types.SemanticTokens(
            colours.colour(session.index(uri), session.source(uri), session.positions)
        )


def _markup(paragraphs: list[hover.Paragraph], client: types.ClientCapabilities) -> types.MarkupContent:
    hovering = client.text_document and client.text_document.hover
    if hovering and types.MarkupKind.Markdown in (hovering.content_format or ()):
        text = "\n\n".join(paragraph.as_markdown() for paragraph in paragraphs)
        return types.MarkupContent(types.MarkupKind.Markdown, text)
    return types.MarkupContent(types.MarkupKind.PlainText, "\n\n".join(each.text for each in paragraphs))
