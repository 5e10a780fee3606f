import { spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import type { ScratchProject } from '../program/scratch-project';

interface Position {
  line: number;
  character: number;
}
interface Diagnostic {
  range: { start: Position; end: Position };
  code: string;
  message: string;
}
interface TextEdit {
  range: Diagnostic['range'];
  newText: string;
}
interface CodeAction {
  title: string;
  command: { command: string; arguments: unknown[] };
}

/** The part of `vscode-jsonrpc` that is used. It is installed with the server. */
interface Connection {
  sendRequest<Result>(method: string, parameters: unknown): Promise<Result>;
  sendNotification(method: string, parameters: unknown): Promise<void>;
  onRequest(handler: (method: string, parameters: never) => unknown): void;
  listen(): void;
  dispose(): void;
}

/** What VS Code's ESLint extension sends by default. */
const SETTINGS = {
  validate: 'on',
  packageManager: 'npm',
  experimental: {},
  problems: { shortenToSingleLine: false },
  codeAction: { disableRuleComment: { enable: false }, showDocumentation: { enable: false } },
  codeActionOnSave: { mode: 'all' },
  rulesCustomizations: [],
  onIgnoredFiles: 'off',
  nodePath: null,
  run: 'onType',
};

/** An editor with one open file, talking to the ESLint language server that is installed in the project. */
export class Editor {
  private readonly server;
  private readonly connection: Connection;
  private readonly uri: string;
  private version = 1;
  private readonly requestedEdits: TextEdit[] = [];

  constructor(project: ScratchProject, fileName: string) {
    const requireInProject = createRequire(project.path('package.json'));
    const bin = project.path('node_modules/vscode-langservers-extracted/bin/vscode-eslint-language-server');
    this.uri = pathToFileURL(project.path(fileName)).href;
    this.server = spawn(process.execPath, [bin, '--stdio'], { cwd: project.root, stdio: ['pipe', 'pipe', 'inherit'] });
    this.connection = requireInProject('vscode-jsonrpc/node').createMessageConnection(
      this.server.stdout,
      this.server.stdin,
    );
    const workspaceFolder = { name: 'consumer', uri: pathToFileURL(project.root).href };
    this.connection.onRequest((method, parameters: { edit: { documentChanges: { edits: TextEdit[] }[] } }) => {
      if (method === 'workspace/configuration') return [{ ...SETTINGS, workspaceFolder }];
      if (method !== 'workspace/applyEdit') return null;
      this.requestedEdits.push(...parameters.edit.documentChanges.flatMap(({ edits }) => edits));
      return { applied: true };
    });
    this.connection.listen();
  }

  async open(text: string): Promise<void> {
    const capabilities = { workspace: { configuration: true, applyEdit: true }, textDocument: { diagnostic: {} } };
    await this.connection.sendRequest('initialize', { processId: process.pid, rootUri: null, capabilities });
    await this.connection.sendNotification('initialized', {});
    const textDocument = { uri: this.uri, languageId: 'typescript', version: this.version, text };
    await this.connection.sendNotification('textDocument/didOpen', { textDocument });
  }

  async change(contentChange: { text: string; range?: Diagnostic['range'] }): Promise<void> {
    const textDocument = { uri: this.uri, version: ++this.version };
    await this.connection.sendNotification('textDocument/didChange', { textDocument, contentChanges: [contentChange] });
  }

  async squiggles(): Promise<Diagnostic[]> {
    const parameters = { textDocument: { uri: this.uri } };
    return (await this.connection.sendRequest<{ items: Diagnostic[] }>('textDocument/diagnostic', parameters)).items;
  }

  /** Takes the first quick fix for a squiggle, and gives the text that it wrote. */
  async quickFix(diagnostic: Diagnostic): Promise<string[]> {
    const parameters = {
      textDocument: { uri: this.uri },
      range: diagnostic.range,
      context: { diagnostics: [diagnostic] },
    };
    const [action] = await this.connection.sendRequest<CodeAction[]>('textDocument/codeAction', parameters);
    if (!action) throw new Error(`No quick fix for: ${diagnostic.message}`);
    await this.connection.sendRequest('workspace/executeCommand', action.command);
    const edits = this.requestedEdits.splice(0);
    for (const { range, newText } of edits) await this.change({ range, text: newText });
    return edits.map(({ newText }) => newText);
  }

  close(): void {
    this.connection.dispose();
    this.server.kill();
  }
}
