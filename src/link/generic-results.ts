import ts from '#typescript';
import { alternatives } from '../compare/types';
import type { Project } from '../program/project';
import { signaturesOfRole, type Role } from '../recognise/roles';
import { callOf, isAccess, walk } from '../syntax/expressions';
import { occurrences } from '../syntax/file-index';
import { mockMethodCall } from '../trace/mock-methods';
import type { Tracer } from '../trace/tracer';

/** Imports that are followed from the test, to the code under test and what that uses. */
const DEEPEST_IMPORT = 2;
/** Places that name the method, past which checking them costs more than the answer is worth. */
const MOST_PLACES = 40;

/** What a generic function gives where the code under test calls it; nothing if that is not known. */
export function resultsAtCalls(tracer: Tracer, role: Role): readonly ts.Type[] {
  const { checker, project, file } = tracer;
  const signatures = signaturesOfRole(checker, role);
  const declaration = signatures.find(hasGenericResult)?.declaration;
  if (!declaration) return [];
  const declared = ts.getNameOfDeclaration(declaration);
  const name = declared && ts.isIdentifier(declared) ? declared.text : role.label;
  const callees = project
    .memo('files near', file, () => filesNear(project, file))
    .flatMap((each) => occurrences(each, name))
    .map((word) => (ts.isPropertyAccessExpression(word.parent) && word.parent.name === word ? word.parent : word));
  const calls = callees.flatMap((callee) => callOf(callee) ?? []);
  if (calls.length > MOST_PLACES) return [];
  const isThisOne = (call: ts.CallExpression): boolean =>
    alternatives(checker.getTypeAtLocation(call.expression)).some((type) =>
      type.getCallSignatures().some((signature) => signatures.includes(signature)),
    );
  const types = calls.filter(isThisOne).map((call) => checker.getTypeAtLocation(call));
  return [...new Set(types)];
}

/** Whether a behaviour's method comes after `withArgs` or its kin, and so may be for a call that is made elsewhere. */
export function followsSelection(tracer: Tracer, method: ts.Node): boolean {
  for (let link = method.parent; isAccess(link) || ts.isCallExpression(link); link = link.expression) {
    if (ts.isCallExpression(link) && mockMethodCall(tracer, link)?.method.does === 'select-arguments') return true;
  }
  return false;
}

function hasGenericResult({ declaration }: ts.Signature): boolean {
  if (!declaration || ts.isJSDocSignature(declaration) || !declaration.typeParameters) return false;
  const names = declaration.typeParameters.map(({ name }) => name.text);
  let found = declaration.type === undefined;
  if (declaration.type)
    walk(declaration.type, (node) => !(found ||= ts.isIdentifier(node) && names.includes(node.text)));
  return found;
}

function filesNear(project: Project, test: ts.SourceFile): ts.SourceFile[] {
  const depths = new Map([[test, 0]]);
  for (const [file, depth] of depths) {
    for (const statement of file.statements) {
      if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) continue;
      // A file that only passes exports on is no step.
      const next = depth + (ts.isImportDeclaration(statement) ? 1 : 0);
      const specifier = next <= DEEPEST_IMPORT ? statement.moduleSpecifier : undefined;
      const module = specifier && project.checker.getSymbolAtLocation(specifier)?.valueDeclaration;
      if (module && ts.isSourceFile(module) && !depths.has(module) && project.sideOf(module) === 'production')
        depths.set(module, next);
    }
  }
  return [...depths.keys()].slice(1);
}
