import path from 'node:path';
import ts from 'typescript';
import { groupBy } from '../tables.mjs';
import { parsePosition } from './recording.mjs';

const MAKER = /^(?:vi|vitest|jest)\s*\.\s*(?:fn|spyOn)$/;

/** A stack names some token of the callee, or the bracket after it. */
const headHolds = (call, offset) => call.getStart() <= offset && offset < call.arguments.pos;

const isMaker = (node) => ts.isCallExpression(node) && MAKER.test(node.expression.getText());

function offsetIn(file, position) {
  const { line, column } = parsePosition(position);
  return file.getLineStarts()[line - 1] + column - 1;
}

function isInCallHead(node, offset) {
  if (offset < node.pos || offset >= node.end) return false;
  if (ts.isCallExpression(node) && headHolds(node, offset)) return true;
  return ts.forEachChild(node, (child) => isInCallHead(child, offset)) ?? false;
}

/** Ties the positions of one recorded file to the interpreter's nodes. */
export class Matcher {
  #sites = new Map();

  constructor(folder, run) {
    this.folder = folder;
    this.run = run;
    this.made = groupBy(run.made, (site) => parsePosition(site).file);
  }

  fileOf(node) {
    return path.relative(this.folder, node.getSourceFile().fileName);
  }

  positionOf(node) {
    const { line, character } = node.getSourceFile().getLineAndCharacterOfPosition(node.getStart());
    return `${this.fileOf(node)}:${line + 1}:${character + 1}`;
  }

  /** Those of some calls that a position lies in. */
  callsAround(calls, position) {
    return calls.filter((call) => {
      if (this.fileOf(call) !== parsePosition(position).file) return false;
      const offset = offsetIn(call.getSourceFile(), position);
      return call.getStart() <= offset && offset < call.end;
    });
  }

  /** Where a node was seen to make mocks: nowhere if it surely made none, and undefined if the recorder cannot tell. */
  sitesOf(node) {
    if (!this.#sites.has(node)) this.#sites.set(node, isMaker(node) ? this.#findSites(node) : undefined);
    return this.#sites.get(node);
  }

  #findSites(call) {
    const file = call.getSourceFile();
    const made = this.made.get(this.fileOf(call));
    // Jest runs its `setupFiles` before the recorder.
    if (!made) return this.fileOf(call) === this.run.file ? [] : undefined;
    const sites = made.filter((site) => headHolds(call, offsetIn(file, site)));
    const areMapsRight = () => made.every((site) => isInCallHead(file, offsetIn(file, site)));
    return sites.length > 0 || areMapsRight() ? sites : undefined;
  }
}
