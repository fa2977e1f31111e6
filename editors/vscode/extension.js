// Starts `rhparse lsp`. Its settings have the scope "machine", so a folder that is opened cannot set them.

const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const settings = workspace.getConfiguration("rhparse");
  const allowed = settings.get("allowPython").flatMap((folder) => ["--allow-python", folder]);
  const server = { command: settings.get("command"), args: ["lsp", ...allowed] };
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "rhparse" }));
  client = new LanguageClient("rhparse", server, { documentSelector });
  return client.start();
};

exports.deactivate = () => client?.stop();
