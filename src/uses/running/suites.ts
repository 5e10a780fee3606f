import ts from '#typescript';
import { share } from '../../interpreter/evaluation/escapes';
import type { Interpreter } from '../../interpreter/interpreter';
import { joinAll, mayBeFunction, onlyObject, UNDEFINED } from '../../interpreter/state/lattice';
import { option } from '../../interpreter/state/lookup';
import { Reach } from '../../interpreter/state/path';
import { BOTTOM, TOP, widen, type Call, type Value } from '../../interpreter/state/values';
import type { Api } from '../../libraries';
import { each, type ApiCall } from '../../libraries/vocabulary';

export type Definable = Extract<ApiCall, { does: 'define' }>['what'];

/** A test, a hook, or the function that defines a suite's contents. */
export interface Body {
  readonly callee: Value;
  readonly node: ts.Node;
  readonly reach: Reach;
  /** Made anew for each run. */
  readonly given: (suite: Suite) => readonly Value[];
  /** It stands for the rows of a table that are too many to interpret one by one. */
  readonly isRest?: boolean;
  /** A hook that may not be there for a test that runs, and so only may change things. */
  readonly isOptional: boolean;
}

type Moment = 'beforeAll' | 'beforeEach' | 'afterEach' | 'afterAll';

export class Suite {
  readonly hooks: Record<Moment, Body[]> = { beforeAll: [], beforeEach: [], afterEach: [], afterAll: [] };
  readonly children: (Suite | Body)[] = [];
  /** What it gives to `test.override`. */
  readonly overrides: Value[] = [];

  constructor(
    readonly node: ts.Node,
    readonly parent?: Suite,
  ) {}

  /** From the outermost to itself. */
  get line(): Suite[] {
    return [...(this.parent?.line ?? []), this];
  }

  overriddenFixtures(): Value[] {
    return this.line.flatMap(({ overrides }) => overrides);
  }
}

/** Rows of a table that are interpreted one by one. The rest are interpreted as one. */
const MOST_ROWS = 500;
const MAY_NOT_RUN = new Set(['skip', 'todo', 'fails', 'failing', 'skipIf', 'runIf', 'xit', 'xtest', 'xdescribe']);
const MOMENTS: Readonly<Record<string, Moment | undefined>> = {
  ...each('beforeAll before suiteSetup', 'beforeAll'),
  ...each('beforeEach setup', 'beforeEach'),
  ...each('afterEach teardown', 'afterEach'),
  ...each('afterAll after suiteTeardown', 'afterAll'),
};

/** Collects a file's suites, hooks and tests as a runner does. */
export class Suites {
  readonly root: Suite;
  current: Suite;
  /** Mocha's and Jasmine's `this`. */
  private readonly context: Value;

  constructor(private readonly interpreter: Interpreter) {
    this.root = this.current = new Suite(interpreter.file);
    this.context = interpreter.heap.make('object', undefined, 0).value;
  }

  define(api: Api, what: Definable, context: (suite: Suite) => Value, call: Call, rows?: Value): Value {
    const { interpreter } = this;
    const { heap, path, time } = interpreter;
    const words = api.path.split('.');
    const callee = call.given.findLast(mayBeFunction);
    // `it.each(rows)` and `it.skipIf(condition)` give the function that defines the test.
    if (!callee) {
      const table = words.at(-1) === 'each' || words.at(-1) === 'for' ? tableIn(interpreter, call) : rows;
      const definer = heap.function((inner) => this.define(api, what, context, inner, table));
      return definer.change({ parent: onlyObject(call.self) }).value;
    }
    const mayBeLeftOut = call.given.some((value) => ['skip', 'todo', 'fails'].some((name) => option(value, name)));
    const isMust = path.isMust && !mayBeLeftOut && !words.some((word) => MAY_NOT_RUN.has(word));
    const reach = isMust ? Reach.Must : Reach.May;
    const common = { callee, reach, node: call.node, isOptional: what === 'hook' && path.since > 0 };
    const bodies: Body[] = rows
      ? argumentsByRow(rows, words.includes('each')).map((row, at) => ({
          ...common,
          given: () => row,
          isRest: at >= MOST_ROWS,
        }))
      : [{ ...common, given: (suite) => [context(suite)] }];
    for (const body of bodies) {
      // What a running test defines is part of it, and a hook of its own runs at a time unknown.
      if (time.shared.since > 0 && what === 'hook') share(interpreter, [callee], call.node);
      else if (time.shared.since > 0) this.run(body, this.current);
      else if (what === 'suite') this.collect(body);
      else if (what === 'test') this.current.children.push(body);
      else this.current.hooks[MOMENTS[api.path] ?? 'beforeEach'].push(body);
    }
    return UNDEFINED;
  }

  run({ callee, node, reach, given, isRest, isOptional }: Body, suite: Suite): Value {
    const { interpreter } = this;
    const { entry, path, time } = interpreter;
    if (node.getSourceFile() === interpreter.file)
      interpreter.entry = ts.isCallExpression(node) ? node.expression : node;
    if (isRest) interpreter.run.ledger.addLimit('rows');

    const result = path.aside(reach, () => {
      if (!isOptional) path.since = 0;
      return interpreter.call(callee, { node, given: given(suite), more: true, fate: 'awaited', self: this.context });
    });
    time.letForeignCodeRun();
    interpreter.entry = entry;
    return result;
  }

  private collect(body: Body): void {
    const outer = this.current;
    outer.children.push((this.current = new Suite(body.node, outer)));
    this.interpreter.budget.renew();
    this.run(body, this.current);
    this.current = outer;
  }
}

/** A table in a template has a heading, and gives each row as an object. */
function tableIn({ heap }: Interpreter, { node, given }: Call): Value | undefined {
  if (!ts.isTaggedTemplateExpression(node) || !ts.isTemplateExpression(node.template)) return given[0];
  const names = node.template.head.text.split('|').map((name) => name.trim());
  const cells = given.slice(1);
  if (cells.length % names.length !== 0) return TOP;
  const rows = Array.from({ length: cells.length / names.length }, (_, row) => {
    const members = names.map((name, column): [string, Value] => [name, cells[row * names.length + column] ?? TOP]);
    return heap.object(Object.fromEntries(members)).change({ sealed: true }).value;
  });
  return heap.list(rows).value;
}

function argumentsByRow(table: Value, spreads: boolean): Value[][] {
  const list = onlyObject(table);
  const items = list?.items;
  const rows = items?.slice(0, MOST_ROWS) ?? [];
  const rest = items ? joinAll(items.slice(MOST_ROWS)) : widen(list?.content ?? TOP);
  const cellsOf = (row: Value): Value[] => {
    const lists = row.atoms.flatMap((atom) => (spreads && atom.kind === 'list' ? [atom.items ?? []] : []));
    const [first] = lists;
    return first
      ? first.map((_, index) => joinAll([...lists.map((cells) => cells[index] ?? TOP), row.isTop ? TOP : BOTTOM]))
      : [row];
  };
  return [...rows, ...(rest === BOTTOM ? [] : [rest])].map(cellsOf);
}
