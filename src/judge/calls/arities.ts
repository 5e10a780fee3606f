import ts from 'typescript';
import { arityOf, describeArities, describeSignature, type Arity } from '../../compare/arity';
import { descendsFrom } from '../../compare/members';
import type { ArgumentList } from '../../recognise/facts';
import { isForced } from '../../trace/forced';
import { labelOf } from '../../recognise/handovers';
import { invocationOf } from '../../trace/invocations';
import type { Model } from '../../link/model';
import type { Project } from '../../program/project';
import { decisiveRoles, signaturesOfRole, type Role } from '../../recognise/roles';
import { realTypes } from '../../trace/values';
import { callsTo } from '../../trace/variables';
import { callOf, callTaking, hasCast, isAccess, isJavaScript, nameNodeOf, unwrap } from '../../syntax/expressions';
import { occurrences } from '../../syntax/file-index';
import { enclosingFunction, realParameters } from '../../syntax/functions';
import { placeOf, modelsReaching, type Place } from '../elsewhere';
import { importedWords } from '../imported-code';

/** A number of arguments or parameters that no signature of the original takes. */
export interface ArityMismatch extends Place {
  of: 'implementation' | 'expectation' | 'stub' | 'call';
  count: number;
  /** As written in a message: `renew(loanId: number)`, and `1 argument`. */
  signature: string;
  takes: string;
}

interface Callee {
  name: string;
  signatures: readonly ts.Signature[];
}

function calleeOf({ checker }: Model, roles: readonly Role[]): Callee | undefined {
  const each = roles.map((role) => signaturesOfRole(checker, role));
  // The name that real code gives it says more than the test's own.
  const role = roles.find(({ via }) => via === 'argument') ?? roles[0];
  return role && each.every(({ length }) => length > 0)
    ? { name: role.label, signatures: [...new Set(each.flat())] }
    : undefined;
}

/** React calls a component with a second argument that its signature does not show. */
function receivedBy({ checker }: Model, signature: ts.Signature): Arity {
  const arity = arityOf(checker, signature);
  if (arity.max >= 2) return arity;
  const isComponent = /\b(Element|ReactNode|ReactElement|ReactPortal)\b/.test(
    checker.typeToString(signature.getReturnType()),
  );
  return isComponent ? { ...arity, max: 2 } : arity;
}

function fits(model: Model, { signatures }: Callee, count: number, mayBeFewer: boolean): boolean {
  const within = ({ min, max }: Arity): boolean => count <= max && (mayBeFewer || count >= min);
  return (
    signatures.some((each) => within(arityOf(model.checker, each))) ||
    signatures.some((each) => within(receivedBy(model, each)))
  );
}

function describe({ checker }: Model, { name, signatures }: Callee): Pick<ArityMismatch, 'signature' | 'takes'> {
  const [only, other] = signatures;
  return {
    signature: only && !other ? describeSignature(checker, name, only) : name,
    takes: describeArities(signatures.map((each) => arityOf(checker, each))),
  };
}

function most({ checker }: Model, { signatures }: Callee): number {
  return Math.max(...signatures.map((each) => arityOf(checker, each).max));
}

function isOwn({ project }: Model, { declaration }: ts.Signature): boolean {
  return !declaration || project.sideOf(declaration.getSourceFile()) !== 'third-party';
}

/** Whether a function is one of two to choose from, the other of which is not written in place. */
function isAlternative(value: ts.Node): boolean {
  const { parent } = value;
  const isFallback = ts.isBinaryExpression(parent) && /^(\?\?|\|\|)$/.test(parent.operatorToken.getText());
  const choices: ts.Expression[] = ts.isConditionalExpression(parent)
    ? [parent.whenTrue, parent.whenFalse]
    : isFallback
      ? [parent.left, parent.right]
      : [];
  return choices.some((each) => each === value) && choices.every((each) => ts.isIdentifier(each) || isAccess(each));
}

/** Whether the code that declares a callback hands it on, as in `onChange={onSelect}` or `given ?? usual`, to a caller that may pass more. */
function isPassedOn({ name, signatures }: Callee): boolean {
  return signatures.some(({ declaration }) => {
    if (!declaration || !ts.isFunctionTypeNode(declaration) || declaration.getSourceFile().isDeclarationFile)
      return false;
    return occurrences(declaration.getSourceFile(), name).some((word) => {
      const value = ts.isPropertyAccessExpression(word.parent) && word.parent.name === word ? word.parent : word;
      return (
        ts.isIdentifier(word) &&
        (ts.isJsxExpression(value.parent) || callTaking(value) !== undefined || isAlternative(value))
      );
    });
  });
}

export function* implementationMismatches(model: Model): Generator<ArityMismatch> {
  for (const [value, all] of model.links.roles) {
    if (value.kind !== 'function') continue;
    const parameters = realParameters(value.node).filter((parameter) => !parameter.dotDotDotToken);
    const count = parameters.length;
    const roles = count > 0 ? model.rolesOf(value) : [];
    const callee = calleeOf(model, roles);
    if (!callee || fits(model, callee, count, true) || isPassedOn(callee)) continue;
    // Test code that calls the function itself may give it more.
    if (callsTo(model.tracer, value.node).some((call) => (call.arguments?.length ?? 0) > most(model, callee))) continue;
    const isPort = ts.isConstructorDeclaration(value.node) && !callee.signatures.every((each) => isOwn(model, each));
    if (isPort) continue;
    const fitsElsewhere = [...modelsReaching(model, value.node)].some(({ links, tracer }) => {
      const merged = calleeOf(model, decisiveRoles([...all, ...(links.roles.get(tracer.intern(value)) ?? [])]));
      return !merged || fits(model, merged, count, true);
    });
    const place = placeOf(model, parameters[most(model, callee)] ?? value.node, roles);
    if (place && !fitsElsewhere) yield { ...place, of: 'implementation', count, ...describe(model, callee) };
  }
}

/** Whether a file gets hold of a module as one object, by `import * as` or `require`. */
function takesWhole(project: Project, file: ts.SourceFile, module: ts.SourceFile): boolean {
  return [...file.text.matchAll(/(?:\*\s*as\s+\S+\s+from|require\()\s*['"]([^'"]+)/g)].some(
    ([, specifier = '']) => project.moduleSymbol(specifier, file)?.valueDeclaration === module,
  );
}

/** Whether production code calls the method with that many arguments all the same, through a cast or a wider interface. */
function isCalledSo({ project, checker }: Model, { name, signatures }: Callee, count: number): boolean {
  const homes = signatures.map(
    ({ declaration }) => ts.findAncestor(declaration, ts.isClassLike) ?? declaration?.parent,
  );
  return project.productionWords(name).some(({ parent }) => {
    if (!ts.isPropertyAccessExpression(parent)) return false;
    const call = callOf(parent);
    if (call?.arguments.length !== count) return false;
    if (hasCast(call.expression) || hasCast(parent.expression)) {
      return (
        checker.getTypeAtLocation(unwrap(parent.expression)).getProperty(name)?.valueDeclaration?.parent === homes[0]
      );
    }
    const through = checker.getSymbolAtLocation(parent.name)?.valueDeclaration?.parent;
    // A whole module that is put in a table of look-alikes is called by the table's type.
    const [home] = homes;
    if (
      home &&
      ts.isSourceFile(home) &&
      (!through || ts.isTypeLiteralNode(through) || ts.isInterfaceDeclaration(through))
    )
      return takesWhole(project, parent.getSourceFile(), home);
    if (!through || !ts.isInterfaceDeclaration(through) || homes.includes(through)) return false;
    const wider = checker.getTypeAtLocation(through);
    // A method with fewer parameters fits any wider interface, so the project's own class must say that it plays this one.
    const plays = (home: ts.Node): boolean =>
      project.sideOf(home.getSourceFile()) === 'third-party'
        ? checker.isTypeAssignableTo(checker.getTypeAtLocation(home), wider)
        : descendsFrom(checker, checker.getTypeAtLocation(home), wider.getSymbol());
    return homes.some((home) => home && ts.isClassLike(home) && plays(home));
  });
}

/** `emit(...items)` passes as many as there are. */
function isCalledWithSpread(model: Model, { name, signatures }: Callee): boolean {
  return importedWords(model, name).some(({ parent }) => {
    const call = ts.isPropertyAccessExpression(parent) ? callOf(parent) : undefined;
    if (!call?.arguments.some(ts.isSpreadElement)) return false;
    const called = model.checker.getTypeAtLocation(parent).getCallSignatures();
    return called.some(({ declaration }) => signatures.some((each) => each.declaration === declaration));
  });
}

export function listMismatch(model: Model, list: ArgumentList): ArityMismatch | undefined {
  const callee = calleeOf(model, model.originalsOf(list.targets, list.subject));
  const count = list.arguments.length;
  if (!callee || fits(model, callee, count, list.match === 'prefix') || isCalledSo(model, callee, count))
    return undefined;
  if (count > most(model, callee) && (isPassedOn(callee) || isCalledWithSpread(model, callee))) return undefined;
  return {
    at: list.arguments[most(model, callee)] ?? list.at,
    origin: '',
    of: list.purpose,
    count,
    ...describe(model, callee),
  };
}

/** A call that is expected to throw leaves arguments out on purpose. */
function isExpectedToFail(call: ts.Node): boolean {
  const asserted = callTaking(call) ?? callTaking(enclosingFunction(call) ?? call);
  const statement = asserted && ts.findAncestor(asserted, (node) => ts.isStatement(node) || ts.isFunctionLike(node));
  if (!statement || !/^(expect|assert)/.test(asserted.expression.getText())) return false;
  return /throw|reject/i.test(
    asserted.expression.getText() + statement.getText().slice(asserted.end - statement.getStart()),
  );
}

export function callMismatch(model: Model, call: ts.CallExpression | ts.NewExpression): ArityMismatch | undefined {
  const { tracer } = model;
  const { callee: called, given } = invocationOf(tracer, call);
  const values = tracer.valuesOf(called);
  if (given.some(ts.isSpreadElement) || values.some(({ kind }) => kind !== 'real')) return undefined;
  const each = realTypes(values).map((type) =>
    ts.isNewExpression(call) ? type.getConstructSignatures() : type.getCallSignatures(),
  );
  const signatures = each.flat();
  // A cast on a library's function is there to get round its typings.
  if (
    each.length === 0 ||
    each.some(({ length }) => length === 0) ||
    !signatures.every((signature) => isOwn(model, signature))
  )
    return undefined;
  const written = unwrap(called);
  const callee = { name: labelOf(written), signatures };
  const mayBeFewer =
    isJavaScript(model.file) ||
    isExpectedToFail(call) ||
    !(isForced(tracer, called) || ts.isElementAccessExpression(written));
  if (fits(model, callee, given.length, mayBeFewer)) return undefined;
  const at = given[most(model, callee)] ?? (isAccess(written) ? nameNodeOf(written) : written);
  return { at, origin: '', of: 'call', count: given.length, ...describe(model, callee) };
}
