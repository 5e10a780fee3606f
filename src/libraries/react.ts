import type ts from 'typescript';
import { callMethod } from '../interpreter/evaluation/calls';
import { callBack, loseTrack, offerCallbacks, share } from '../interpreter/evaluation/escapes';
import { forEachItem } from '../interpreter/evaluation/loops';
import { write } from '../interpreter/evaluation/members';
import { settle } from '../interpreter/evaluation/promises';
import { partOfRun, type Interpreter } from '../interpreter/interpreter';
import {
  callsAtOnce,
  exportsOf,
  givesFirstArgument,
  modelFor,
  type FunctionModel,
  type LibraryModel,
} from '../interpreter/library-model';
import { join, objectsIn, only, onlyObject, SOME_STRING, UNDEFINED } from '../interpreter/state/lattice';
import { findMember, option, ownMember, ownMembers } from '../interpreter/state/lookup';
import { Exit } from '../interpreter/state/path';
import { Trait } from '../interpreter/state/trait';
import {
  BOTTOM,
  Content,
  TOP,
  widen,
  type Call,
  type Cell,
  type HeapObject,
  type Value,
} from '../interpreter/state/values';
import { withUnknownDefaults } from './reactivity';

const DEEPEST_TREE = 40;
const contexts = new Trait<Cell>();

/** Components that always render their children. */
const WRAPPERS = new Set([
  ...exportsOf('react', 'Fragment StrictMode Suspense'),
  ...exportsOf('react-router react-router-dom', 'MemoryRouter BrowserRouter HashRouter'),
  ...exportsOf('styled-components @emotion/react @mui/material @mui/material/styles', 'ThemeProvider'),
  'react-redux:Provider',
  '@tanstack/react-query:QueryClientProvider',
  'react-i18next:I18nextProvider',
  'react-intl:IntlProvider',
]);
const RENDER_ONLY = ['constructor', 'render'];

/** Renders elements once, as React does first. State is widened, so that this also covers what later renders may do. */
class Renderer {
  /** Those of the tree that is being rendered in a browser. A server runs none. */
  effects: { callee: Value; isMust: boolean }[] | undefined;
  /** The tree has been rendered before, so a hook may keep what it had. */
  isRepeat = false;
  private depth = 0;

  constructor(private readonly interpreter: Interpreter) {}

  mount(render: () => void, at: ts.Node, runsEffects: boolean, isRepeat = false): void {
    const { interpreter } = this;
    const { path } = interpreter;
    const outer = { effects: this.effects, isRepeat: this.isRepeat };
    const effects: Renderer['effects'] = [];
    Object.assign(this, { effects, isRepeat });
    render();
    Object.assign(this, outer);
    for (const { callee, isMust } of runsEffects ? effects : []) {
      // What an effect gives back is called when its component goes.
      const run = (): Value => (
        offerCallbacks(interpreter, [interpreter.call(callee, { node: at, given: [] })], at),
        BOTTOM
      );
      if (path.isLive) void (isMust && !isRepeat ? run() : path.possibly(run));
    }
  }

  render(value: Value, at: ts.Node): Value {
    const { interpreter } = this;
    const { path, budget } = interpreter;
    if (this.depth > DEEPEST_TREE || budget.isSpent) return loseTrack(interpreter, budget.isSpent ? 'steps' : 'depth');
    this.depth += 1;
    for (const atom of value.atoms) {
      if (!path.isLive || (atom.kind !== 'list' && atom.kind !== 'element')) continue;
      if (only(value)) this.renderElement(atom, at);
      else path.possibly(() => this.renderElement(atom, at));
    }
    this.depth -= 1;
    return BOTTOM;
  }

  private renderElement(element: HeapObject, node: ts.Node): Value {
    const { interpreter } = this;
    const { path } = interpreter;
    if (element.kind === 'list') return forEachItem(interpreter, element, (item) => this.render(item, node)).content;
    const type = findMember(element, 'type') ?? TOP;
    const props = findMember(element, 'props') ?? TOP;
    const children = option(props, 'children') ?? BOTTOM;
    const component = only(type);
    if (component?.kind === 'scalar' && !component.gap) {
      this.giveAway(props, node);
      return this.render(children, node);
    }
    if (!component || (component.kind === 'foreign' && !component.run)) {
      const isWrapper = WRAPPERS.has(component?.path ?? '');
      const mayBeOwn = !component && type.atoms.length > 0;
      if (mayBeOwn)
        path.possibly(() => this.render(interpreter.call(type, { node, given: [props], more: true }), node));
      if (component?.hidesCode) loseTrack(interpreter, 'unseen-code');
      interpreter.run.ledger.callsOut ||= !isWrapper;
      this.giveAway(props, node);
      if (component?.path === 'react:Suspense') return this.inBoundary('partial', children, node);
      return isWrapper ? this.render(children, node) : path.possibly(() => this.render(children, node));
    }
    if (component.kind === 'scalar') return interpreter.call(type, { node, given: [] });
    const context = contexts.of(component);
    if (context) return this.provide(context, props, children, node);
    const given = [findMember(component, 'defaultProps') ? withUnknownDefaults(interpreter, props) : props];
    const prototype = onlyObject(ownMember(component, 'prototype'));
    if (prototype && findMember(prototype, 'render')) return this.renderClass(component, prototype, given, node);
    return this.render(interpreter.call(type, { node, given, more: true }), node);
  }

  /** Handlers and the other props go to the page, or to a library's component. Children are rendered in their turn. */
  private giveAway(props: Value, node: ts.Node): void {
    const isTree = ({ atoms }: Value): boolean => atoms.every(({ kind }) => kind !== 'function');
    const given = objectsIn(props)
      .flatMap(ownMembers)
      .flatMap(([name, value]) => (name === 'children' && isTree(value) ? [] : value));
    share(this.interpreter, given, node);
  }

  private provide(context: Cell, props: Value, children: Value, node: ts.Node): Value {
    const before = context.state;
    context.state = new Content(option(props, 'value') ?? TOP, before.writtenAt);
    this.render(children, node);
    // A part of the tree that is rendered out of sight may be inside the provider too.
    context.state = new Content(widen(join(before.value, context.state.value)), before.writtenAt);
    return BOTTOM;
  }

  private inBoundary(catcher: 'partial' | 'test', tree: Value, node: ts.Node): Value {
    const { path } = this.interpreter;
    const effects = this.effects ?? [];
    const known = effects.length;
    const mayStop = path.within(Exit.Throw, () => (path.under(catcher, () => this.render(tree, node)), !path.isMust));
    for (const effect of mayStop ? effects.slice(known) : []) effect.isMust = false;
    return BOTTOM;
  }

  private renderClass(component: HeapObject, prototype: HeapObject, given: Value[], node: ts.Node): Value {
    const { interpreter } = this;
    const instance = interpreter.call(component.value, { node, given, constructs: true, more: true });
    write(interpreter, instance, 'props', given[0] ?? TOP, node);
    for (const name of ['state', 'context']) write(interpreter, instance, name, TOP, node);
    const has = (...names: string[]): boolean =>
      names.some((name) => onlyObject(findMember(prototype, name) ?? findMember(component, name))?.code);
    if (has('componentWillMount', 'UNSAFE_componentWillMount', 'getDerivedStateFromProps'))
      loseTrack(interpreter, 'framework');
    const tree = callMethod(interpreter, instance, 'render', { node, given: [] });
    if (has('componentDidCatch', 'getDerivedStateFromError')) this.inBoundary('test', tree, node);
    else this.render(tree, node);
    const hasHooks = ownMembers(prototype).some(([name]) => !RENDER_ONLY.includes(name));
    return hasHooks ? loseTrack(interpreter, 'framework') : BOTTOM;
  }
}

/** Gives the means to render again. A `wrapper` may render its children or not, and is given none here. */
function mounted(
  interpreter: Interpreter,
  { given, node }: Call,
  render: (value: Value) => void,
  first: Value,
  inBrowser: boolean,
): HeapObject {
  const renderer = partOfRun(interpreter, Renderer);
  const wrapper = option(given[1], 'wrapper');
  if (wrapper) share(interpreter, [wrapper], node);
  renderer.mount(() => render(first), node, inBrowser);
  const rerender = interpreter.heap.function((call) => {
    renderer.mount(() => render(call.given[0] ?? TOP), call.node, inBrowser, true);
    return UNDEFINED;
  });
  return interpreter.heap.foreign({ rerender: rerender.value });
}

function rendering(inBrowser: boolean): FunctionModel {
  return (interpreter, call) => {
    const renderer = partOfRun(interpreter, Renderer);
    const render = (tree: Value): void => {
      // React leaves out a child whose props are the same.
      if (renderer.isRepeat) interpreter.path.possibly(() => renderer.render(tree, call.node));
      else renderer.render(tree, call.node);
    };
    const result = mounted(interpreter, call, render, call.given[0] ?? TOP, inBrowser);
    return inBrowser ? result.value : SOME_STRING;
  };
}

const renderHook: FunctionModel = (interpreter, call) => {
  const [hook = TOP, options] = call.given;
  const result = interpreter.heap.object({ current: TOP });
  const render = (props: Value): void => {
    const value = interpreter.call(hook, { node: call.node, given: [props] });
    if (interpreter.path.isLive) interpreter.heap.set(result, 'current', value);
  };
  const first = options && !onlyObject(options) ? TOP : (option(options, 'initialProps') ?? UNDEFINED);
  const made = mounted(interpreter, call, render, first, true);
  interpreter.heap.define(made, 'result', result.value);
  return made.value;
};

const effect: FunctionModel = (interpreter, { given: [callee = TOP], node }) => {
  const { effects } = partOfRun(interpreter, Renderer);
  if (effects) effects.push({ callee, isMust: interpreter.path.isMust });
  else offerCallbacks(interpreter, [callBack(interpreter, callee, node)], node);
  // It runs again whenever what it depends on has changed.
  for (const each of objectsIn(callee)) interpreter.run.callbacks.set(each, node);
  return UNDEFINED;
};

/** On a later render, a hook gives either what it is given now or what it has kept. */
function memoized(compute: (interpreter: Interpreter, call: Call) => Value): FunctionModel {
  return (interpreter, call) =>
    partOfRun(interpreter, Renderer).isRepeat
      ? widen(interpreter.path.possibly(() => compute(interpreter, call)))
      : compute(interpreter, call);
}

const useMemo = memoized((interpreter, { given: [compute = TOP], node }) =>
  interpreter.call(compute, { node, given: [] }),
);

const useState: FunctionModel = (interpreter, { given: [initial = UNDEFINED], node }) => {
  const { heap } = interpreter;
  const isLazy = onlyObject(initial)?.kind === 'function';
  const first = isLazy ? useMemo(interpreter, { node, given: [initial] }) : initial;
  const set = heap.function((call) => (share(interpreter, call.given, call.node), UNDEFINED));
  return heap.list([widen(first ?? TOP), set.value]).value;
};

const createContext: FunctionModel = ({ heap }, { given: [initial = UNDEFINED] }) => {
  const provider = heap.function(({ given: [props] }) => option(props, 'children') ?? TOP);
  heap.define(provider, 'Provider', provider.value);
  const cell = heap.cell(widen(initial));
  cell.isSame = (): boolean => true;
  contexts.give(provider, cell);
  return provider.value;
};

const useContext: FunctionModel = (interpreter, { given: [given] }) => {
  const context = onlyObject(given);
  const cell = context && contexts.of(context);
  // A provider that is out of sight may hold any of the project's code.
  if (!cell || cell.value.isTop) interpreter.run.ledger.addLimit('framework');
  return cell?.value ?? TOP;
};

/** Anything but a context may suspend the component. */
const use: FunctionModel = (interpreter, call) => {
  const context = onlyObject(call.given[0]);
  if (context && contexts.of(context)) return useContext(interpreter, call);
  interpreter.path.mayRaise();
  interpreter.path.doubt();
  return widen(settle(call.given[0] ?? TOP).content);
};

const TESTING_LIBRARIES = ['react', 'react-native', 'react-hooks', 'preact']
  .map((name) => `@testing-library/${name}`)
  .join(' ');

export const reactModel: LibraryModel = {
  functions: {
    ...modelFor('react:memo react:forwardRef react:useEffectEvent', givesFirstArgument),
    ...modelFor('react:useEffect react:useLayoutEffect', effect),
    'react:useCallback': memoized((_, { given }) => given[0] ?? TOP),
    'react:useMemo': useMemo,
    'react:useRef': ({ heap }, { given: [initial = UNDEFINED] }) => heap.object({ current: widen(initial) }).value,
    'react:useState': useState,
    'react:createContext': createContext,
    'react:useContext': useContext,
    'react:use': use,
    ...modelFor(exportsOf('react-dom/server', 'renderToString renderToStaticMarkup'), rendering(false)),
    ...modelFor(
      [...exportsOf(TESTING_LIBRARIES, 'render'), 'react-test-renderer:create', 'enzyme:mount'],
      rendering(true),
    ),
    ...modelFor(exportsOf(TESTING_LIBRARIES, 'renderHook'), renderHook),
    ...modelFor(exportsOf(`react react-dom/test-utils ${TESTING_LIBRARIES}`, 'act'), callsAtOnce),
  },
  harmless: exportsOf('react', 'Component PureComponent useId'),
  readOnly: [...exportsOf('react', '*'), ...exportsOf(TESTING_LIBRARIES, '*')],
};
