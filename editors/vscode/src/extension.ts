// Starts `ryacc lsp`, and keeps it told of the settings.

import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

let client: LanguageClient | undefined;
/** Starts and stops take turns. */
let lastRestart: Promise<void> = Promise.resolve();

/** rustc runs a project's build scripts and macros, which only a trusted one may ask for. */
function settings(): { checkOnSave: boolean } {
  const isWanted = vscode.workspace.getConfiguration("ryacc").get("checkOnSave", true);
  return { checkOnSave: isWanted && vscode.workspace.isTrusted };
}

async function start(context: vscode.ExtensionContext, outputChannel: vscode.OutputChannel): Promise<void> {
  const command = vscode.workspace.getConfiguration("ryacc").get<string>("path") || "ryacc";
  // Windows looks for a command in the working folder first, so that must not be the workspace.
  const server = { command, args: ["lsp"], options: { cwd: context.extensionPath } };
  const documentSelector = ["yacc", "lex"].flatMap((language) =>
    ["file", "untitled"].map((scheme) => ({ language, scheme })),
  );
  const next = new LanguageClient("ryacc", server, { documentSelector, outputChannel, initializationOptions: settings });
  try {
    await next.start();
    client = next;
  } catch {
    void vscode.window.showErrorMessage(`Cannot run "${command} lsp". Install ryacc, or set ryacc.path.`);
  }
}

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const output = vscode.window.createOutputChannel("ryacc");
  const restart = (): Promise<void> => (lastRestart = lastRestart.then(deactivate).then(() => start(context, output)));
  context.subscriptions.push(
    output,
    vscode.commands.registerCommand("ryacc.restart", restart),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("ryacc.path")) {
        await restart();
      } else if (change.affectsConfiguration("ryacc")) {
        await client?.sendNotification("workspace/didChangeConfiguration", { settings: settings() });
      }
    }),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  const running = client;
  client = undefined;
  // A server that has died cannot be shut down, and need not be.
  await running?.dispose().catch(() => undefined);
}
