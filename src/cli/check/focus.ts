import { isComponentFile } from '../../program/file-paths';
import type { Focus } from '../../program/focus';
import type { ProjectPlan } from '../../program/project-plan';
import { isSuiteName } from '../../program/test-paths';
import { closure } from './closure';
import type { ImportGraph } from './import-graph';
import { planOf, type Test } from './test-file';

/** Past this share of a project, leaving out the rest saves less than a second attempt may cost. */
const LARGEST_SHARE = 0.5;

const DECLARES_FOR_OTHERS = /\bdeclare\s+(?:global|module)\b|\bas\s+namespace\b|<reference\b/;
const MODULE_STATEMENT = /^(?:import|export)\s/m;

/** By its text, which errs on the side of compiling it. */
function mayDeclareGlobals(fileName: string, text: string): boolean {
  const mayBeScript = !isSuiteName(fileName) && !isComponentFile(fileName) && !MODULE_STATEMENT.test(text);
  return mayBeScript || DECLARES_FOR_OTHERS.test(text);
}

/** The runner finds these by itself. */
const isFoundByRunner = (fileName: string): boolean => /\/__mocks__\/|setup/i.test(fileName) && !isSuiteName(fileName);

function focusIn(plan: ProjectPlan, graph: ImportGraph, tests: readonly string[]): Focus | undefined {
  const files = [...graph.files];
  const globals = files.filter((name) => mayDeclareGlobals(name, graph.textOf(name)));
  const found = files.filter((name) => plan.rootNames.has(name) && isFoundByRunner(name.slice(plan.directory.length)));
  const needed = closure([...tests, ...globals, ...found], (name) => graph.dependenciesOf(name));
  if (needed.size > files.length * LARGEST_SHARE) return undefined;
  const roots = new Set([...[...plan.rootNames].filter((name) => needed.has(name)), ...tests, ...globals]);
  return { roots, packages: [...graph.packages], files, isTooNarrow: false };
}

/** Gives each test the focus of its project, where the chosen tests import little of that. */
export function focused<Given extends Test>(
  tests: readonly Given[],
  graphs: ReadonlyMap<ProjectPlan | undefined, ImportGraph>,
): Map<Given, Focus> {
  const focuses = new Map<Given, Focus>();
  for (const [plan, graph] of graphs) {
    const group = tests.filter((test) => planOf(test) === plan);
    const names = group.map(({ fileName }) => fileName);
    // A helper is judged by all the tests that use it.
    const mayFocus = plan && names.length > 0 && names.every((name) => isSuiteName(name) && graph.files.has(name));
    const focus = mayFocus ? focusIn(plan, graph, names) : undefined;
    if (focus) for (const test of group) focuses.set(test, focus);
  }
  return focuses;
}
