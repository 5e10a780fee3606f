import type ts from 'typescript';
import { each } from '../../libraries/vocabulary';
import { callMethod } from '../replay/calls';
import { forEachItem } from '../replay/control';
import { callBack, offerCallbacks, release } from '../replay/escapes';
import { contentOf, findMember } from '../replay/heap';
import type { Machine, Native } from '../replay/machine';
import { option, write } from '../replay/members';
import {
  ANYTHING,
  NOTHING,
  only,
  onlyEntity,
  opened,
  UNDEFINED,
  type Cell,
  type Entity,
  type Held,
  type Thing,
} from '../replay/things';
import { Trait } from '../replay/trait';

const DEEPEST_TREE = 40;

const contexts = new Trait<Cell>();

/** What an effect gives back is called when its component goes. */
function cleanUp(machine: Machine, given: Held, at: ts.Node): Held {
  offerCallbacks(machine, [given], at);
  return NOTHING;
}

/** Renders elements once, as React does first. What state may change later is only possible. */
class Renderer {
  /** Those of the tree that is being rendered in a browser. A server runs none. */
  effects: { callee: Held; isSure: boolean }[] | undefined;
  private depth = 0;

  constructor(private readonly machine: Machine) {}

  mount(render: () => void, at: ts.Node, runsEffects: boolean): void {
    const { machine } = this;
    const outer = this.effects;
    const effects: Renderer['effects'] = (this.effects = []);
    render();
    this.effects = outer;
    for (const { callee, isSure } of runsEffects ? effects : []) {
      const run = (): Held => cleanUp(machine, machine.call(callee, { node: at, given: [] }), at);
      if (machine.path.isLive) void (isSure ? run() : machine.path.possibly(run));
    }
  }

  render(held: Held, at: ts.Node): Held {
    const { path, budget } = this.machine;
    if (this.depth > DEEPEST_TREE || budget.isSpent) return NOTHING;
    this.depth += 1;
    for (const thing of held.things) {
      if (!path.isLive || (thing.kind !== 'list' && thing.kind !== 'element')) continue;
      if (only(held)) this.renderThing(thing, at);
      else path.possibly(() => this.renderThing(thing, at));
    }
    this.depth -= 1;
    return NOTHING;
  }

  private renderThing(element: Entity, node: ts.Node): Held {
    const { machine } = this;
    if (element.kind === 'list') return forEachItem(machine, element, (item) => this.render(item, node)).content;
    const type = findMember(element, 'type') ?? ANYTHING;
    const props = findMember(element, 'props') ?? ANYTHING;
    const children = option(props, 'children') ?? NOTHING;
    const component: Thing | undefined = only(type);
    if (component?.kind === 'scalar' && !component.gap) {
      offerCallbacks(machine, [props], node);
      return this.render(children, node);
    }
    if (!component || (component.kind === 'foreign' && !component.run)) {
      release(machine, [props], node, false);
      // A test wraps its subject in what will render it.
      const renders =
        element.origin !== undefined || /^react:(Fragment|StrictMode|Suspense)$/.test(component?.path ?? '');
      return renders ? this.render(children, node) : machine.path.possibly(() => this.render(children, node));
    }
    const prototype = component.kind === 'function' ? onlyEntity(component.member('prototype')?.held) : undefined;
    if (!prototype?.members.has('render'))
      return this.render(machine.call(type, { node, given: [props], more: true }), node);
    const instance = machine.call(type, { node, given: [props], constructs: true, more: true });
    write(machine, instance, 'props', props);
    write(machine, instance, 'state', ANYTHING);
    return this.render(callMethod(machine, instance, 'render', { node, given: [] }), node);
  }
}

function mounting(runsEffects: boolean): Native {
  return (machine, { given: [tree = ANYTHING], node }) => {
    const renderer = machine.part(Renderer);
    renderer.mount(() => renderer.render(tree, node), node, runsEffects);
    return ANYTHING;
  };
}

const renderHook: Native = (machine, { given: [hook = ANYTHING, options], node }) => {
  const { heap } = machine;
  let current = ANYTHING;
  const render = (): void =>
    void (current = machine.call(hook, { node, given: [option(options, 'initialProps') ?? UNDEFINED] }));
  machine.part(Renderer).mount(render, node, true);
  return heap.object({ result: heap.object({ current }).held }).held;
};

const effect: Native = (machine, { given: [callee = ANYTHING], node }) => {
  const { effects } = machine.part(Renderer);
  if (effects) effects.push({ callee, isSure: machine.path.isSure });
  else cleanUp(machine, callBack(machine, callee, node), node);
  return UNDEFINED;
};

const createContext: Native = ({ heap }, { given: [initial = UNDEFINED] }) => {
  const cell = heap.cell(opened(initial));
  const provider = heap.function(({ given: [props] }) => {
    heap.write(cell, option(props, 'value') ?? ANYTHING);
    return option(props, 'children') ?? ANYTHING;
  });
  heap.define(provider, 'Provider', provider.held);
  contexts.give(provider, cell);
  return provider.held;
};

const useContext: Native = (_, { given }) => {
  const context = onlyEntity(given[0]);
  const cell = context && contexts.of(context);
  return cell ? contentOf(cell) : ANYTHING;
};

const same: Native = (_, { given }) => given[0] ?? ANYTHING;

const LIBRARIES = [
  '@testing-library/react',
  '@testing-library/react-native',
  '@testing-library/react-hooks',
  '@testing-library/preact',
];

export const reactNatives: Readonly<Record<string, Native>> = {
  ...each('react:memo react:forwardRef react:useCallback react:useEffectEvent', same),
  ...each('react:useEffect react:useLayoutEffect', effect),
  ...each('react:useContext react:use', useContext),
  'react:createContext': createContext,
  'react:useMemo': (machine, { given: [compute = ANYTHING], node }) => machine.call(compute, { node, given: [] }),
  'react:useRef': ({ heap }, { given: [initial = UNDEFINED] }) => heap.object({ current: opened(initial) }).held,
  'react:useState'(machine, { given: [initial = UNDEFINED], node }) {
    const { heap } = machine;
    const first = initial.things[0]?.kind === 'function' ? machine.call(initial, { node, given: [] }) : initial;
    const set = heap.function((call) => (release(machine, call.given, call.node, false), UNDEFINED));
    return heap.list([opened(first), set.held]).held;
  },
  ...each('react-dom/server:renderToString react-dom/server:renderToStaticMarkup', mounting(false)),
  ...each('react-test-renderer:create enzyme:mount', mounting(true)),
  ...Object.fromEntries(
    LIBRARIES.flatMap((library) => [
      [`${library}:render`, mounting(true)],
      [`${library}:renderHook`, renderHook],
    ]),
  ),
};
