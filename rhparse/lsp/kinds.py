"""How an editor shows each kind of name: in colour, in the outline and in a list of completions."""

from attrs import frozen
from lsprotocol.types import CompletionItemKind, SemanticTokenTypes, SymbolKind


@frozen
class Look:
    colour: SemanticTokenTypes
    symbol: SymbolKind
    completion: CompletionItemKind


_KINDS = {
    "category network": Look(SemanticTokenTypes.Class, SymbolKind.Class, CompletionItemKind.Class),
    "function relation": Look(SemanticTokenTypes.Function, SymbolKind.Function, CompletionItemKind.Function),
    "feature part tag list": Look(
        SemanticTokenTypes.Property, SymbolKind.Property, CompletionItemKind.Property
    ),
    "class condition fact": Look(SemanticTokenTypes.Macro, SymbolKind.Boolean, CompletionItemKind.Constant),
    "flag register landmark word": Look(
        SemanticTokenTypes.Variable, SymbolKind.Variable, CompletionItemKind.Variable
    ),
    "variable": Look(SemanticTokenTypes.Parameter, SymbolKind.Variable, CompletionItemKind.Variable),
    "state arcs": Look(SemanticTokenTypes.EnumMember, SymbolKind.EnumMember, CompletionItemKind.EnumMember),
    "layer group block suite": Look(
        SemanticTokenTypes.Namespace, SymbolKind.Namespace, CompletionItemKind.Module
    ),
    "keyword": Look(SemanticTokenTypes.Keyword, SymbolKind.Key, CompletionItemKind.Keyword),
}
_LOOKS = {kind: look for kinds, look in _KINDS.items() for kind in kinds.split()}
_RULE = Look(SemanticTokenTypes.Method, SymbolKind.Method, CompletionItemKind.Method)


def look_of(kind: str) -> Look:
    return _LOOKS.get(kind, _RULE)
