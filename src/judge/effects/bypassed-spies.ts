import ts from '#typescript';
import type { Lapse } from '../../interpreter/lapses';
import { Model } from '../../link/model';
import { unwrap, callOf } from '../../syntax/expressions';
import { symbolOf } from '../../trace/symbols';
import { isFunctionNode } from '../../syntax/functions';
import { Ledger } from '../../interpreter/ledger';
import { projectIndex } from '../../program/project-index';
import { filesNear } from '../evidence';
import { idleReliances, hasDoubles } from './reliances';
import type { MemberReference } from '../../program/project-index/member-references';
import type { TestResult } from '../../uses/results';
import type { Candidate, Cause } from './bypass';
import type { Grounds } from '../verdict';
import { usesAround, testResults } from '../../uses';
import { append } from '../../syntax/file-index';
import { calleeOf, pathOf } from './mocked-exports';
import { linksOf, WHOLE_MODULE } from '../../program/imports/import-bindings';

type PassedBy = Extract<Lapse, { is: 'passed-by' }>;

/** The declaration of a function that its own module calls by name. */
function ownFunctionAt({ checker }: Model, call: ts.Node): ts.Declaration | undefined {
  const callee = calleeOf(call);
  const declaration = callee && ts.isIdentifier(callee) ? symbolOf(checker, callee)?.valueDeclaration : undefined;
  if (declaration?.getSourceFile() !== call.getSourceFile()) return undefined;
  const code =
    ts.isVariableDeclaration(declaration) && declaration.initializer ? unwrap(declaration.initializer) : declaration;
  return isFunctionNode(code) || ts.isClassLike(code) ? declaration : undefined;
}

/** Whether code that was not followed could reach a spy, in the files that are nearest to the test. */
function hasOtherRoute(model: Model, ledger: Ledger, name: string, home: ts.SourceFile | undefined): boolean {
  const index = projectIndex(model.project);
  const near = filesNear(model, ledger);
  const isCall = ({ node }: MemberReference): boolean => near.has(node.getSourceFile()) && callOf(node) !== undefined;
  return (
    index.referencesTo(name).some(isCall) ||
    (home !== undefined && index.usersOf(home, name).some(({ file }) => near.has(file)))
  );
}

function passedBy(
  model: Model,
  { maker, name, call }: PassedBy,
  result: TestResult,
  ledger: Ledger,
): Omit<Candidate, 'at' | 'how'> {
  const home = ownFunctionAt(model, call.at)?.getSourceFile();
  const framework = ts.isCallExpression(maker) ? model.tracer.apiOf(maker.expression)?.framework.name : undefined;
  const grounds: Grounds = {
    // Bun rewrites the module's own variable, and a module that a test loads may take the spy.
    'may-take-effect': () => (home ? framework === 'bun' : usesAround(model, result.test).limits.has('late-module')),
    incomplete: () => !result.isCompleteIn(ledger) && hasOtherRoute(model, ledger, name, home),
  };
  const [root = '', member] = pathOf(model, calleeOf(call.at));
  const binding = linksOf(call.at.getSourceFile()).bindings.get(root);
  const isImported =
    binding?.request.form === 'import' && (binding.imported === WHOLE_MODULE) === (member !== undefined);
  const cause: Cause = isImported
    ? { is: 'other-import', from: binding.request.specifier.text }
    : { is: home ? 'own-module' : 'captured' };
  return { name, cause, call: call.at, double: maker, test: result.test, grounds };
}

/** Where the spies that a call makes are given results that no call takes. */
function untakenByMaker(model: Model): Map<ts.Node | undefined, ts.Node[]> {
  const byMaker = new Map<ts.Node | undefined, ts.Node[]>();
  for (const [at, { maker, isTaken }] of usesAround(model, model.file).arrangements)
    if (!isTaken) append(byMaker, maker, at);
  return byMaker;
}

/** Spies that are in place, on functions that the code calls by another way. */
export function* bypassedSpies(model: Model): Generator<Candidate> {
  const lapsesIn = ({ lapses }: Ledger): PassedBy[] => lapses.filter((each) => each.is === 'passed-by');
  for (const { how, at, maker, result, ledger } of idleReliances(model)) {
    const lapse = lapsesIn(ledger).find((each) => each.maker === maker && (each.call.sure || how === 'denial'));
    if (lapse && how !== 'result') yield { at, how, ...passedBy(model, lapse, result, ledger) };
  }
  for (const result of hasDoubles(model) ? testResults(model) : []) {
    const sure = new Map(
      lapsesIn(result.ledger).flatMap((each) => (each.call.sure ? [[each.maker, each] as const] : [])),
    );
    for (const [maker, lapse] of sure) {
      const inForce = usesAround(model, result.test).arrangements;
      for (const at of model.shared(untakenByMaker).get(maker) ?? [])
        if (inForce.has(at)) yield { at, how: 'result', ...passedBy(model, lapse, result, result.ledger) };
    }
  }
}
