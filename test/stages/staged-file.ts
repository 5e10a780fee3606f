import ts from 'typescript';
import { Project } from '../../src/program/project';
import { walk } from '../../src/syntax/expressions';
import { ScratchProject, type Files } from '../program/scratch-project';

const OPTIONS: ts.CompilerOptions = {
  lib: ['lib.es2015.d.ts'],
  types: [],
  strict: true,
  allowJs: true,
  experimentalDecorators: true,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
};
const libraries = new Map<string, ts.SourceFile | undefined>();

/** A project made by the compiler alone, for testing a stage without ESLint. `outside` lies on disk only. */
export function stage(files: Record<string, string>, outside: Files = {}) {
  const scratch = new ScratchProject({ 'package.json': {}, ...files, ...outside });
  const host = ts.createCompilerHost(OPTIONS);
  const { getSourceFile } = host;
  host.getSourceFile = (name, ...rest) => {
    if (!name.includes('/node_modules/')) return getSourceFile(name, ...rest);
    if (!libraries.has(name)) libraries.set(name, getSourceFile(name, ...rest));
    return libraries.get(name);
  };
  const roots = Object.keys(files).map((name) => scratch.path(name));
  const program = ts.createProgram(roots, OPTIONS, host);
  const project = new Project(program, { cwd: scratch.root, aliases: {} });
  return {
    project,
    checker: project.checker,
    fileAt: (name: string) => program.getSourceFile(scratch.path(name))!,
    nameOf: (node: ts.Node) => node.getSourceFile().fileName.slice(scratch.root.length + 1),
  };
}

/** The arguments of the calls of `probe` in a file. */
export function probesIn(file: ts.SourceFile): ts.Expression[] {
  const probes: ts.Expression[] = [];
  walk(file, (node) => {
    if (ts.isCallExpression(node) && node.expression.getText() === 'probe') probes.push(...node.arguments);
  });
  return probes;
}
