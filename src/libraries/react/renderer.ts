import type ts from 'typescript';
import { callMethod } from '../../interpreter/evaluation/calls';
import { loseTrack, offerCallbacks, share } from '../../interpreter/evaluation/escapes';
import { forEachItem } from '../../interpreter/evaluation/loops';
import { write } from '../../interpreter/evaluation/members';
import type { Interpreter } from '../../interpreter/interpreter';
import { exportsOf } from '../../interpreter/library-model';
import { join, objectsIn, only, onlyObject, UNDEFINED } from '../../interpreter/state/lattice';
import { findMember, option, ownMember, ownMembers } from '../../interpreter/state/lookup';
import { Exit } from '../../interpreter/state/path';
import { Trait } from '../../interpreter/state/trait';
import { BOTTOM, Content, TOP, widen, type Cell, type HeapObject, type Value } from '../../interpreter/state/values';
import { withUnknownDefaults } from '../reactivity';

const DEEPEST_TREE = 40;
/** The value that each context has, by its provider. */
export const contexts = new Trait<Cell>();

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
export class Renderer {
  /** Those of the tree that is being rendered in a browser. A server runs none. */
  effects: { callee: Value; isMust: boolean }[] | undefined;
  /** The tree has been rendered before, so a hook may keep what it had. */
  isRepeat = false;
  /** What surely runs by the time that the tree is unmounted. */
  unmounting: Value[] = [];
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
      const run = (): Value => {
        const cleanUp = interpreter.call(callee, { node: at, given: [] });
        if (path.isMust && onlyObject(cleanUp)?.code) this.unmounting.push(cleanUp);
        offerCallbacks(interpreter, [cleanUp], at);
        return BOTTOM;
      };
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

  /** Renders something inside a test's `wrapper`, which is taken to render its children even where that cannot be seen. */
  wrap(wrapper: Value, render: () => void, at: ts.Node): void {
    const { heap, path } = this.interpreter;
    let isRendered = false;
    const child = heap.function(() => {
      if (isRendered || !path.isMust) return UNDEFINED;
      isRendered = true;
      render();
      return UNDEFINED;
    });
    const element = (type: Value, props: Record<string, Value>): Value => {
      const made = heap.make('element');
      heap.define(made, 'type', type);
      heap.define(made, 'props', heap.object(props).change({ sealed: true }).value);
      return made.value;
    };
    this.render(element(wrapper, { children: element(child.value, {}) }), at);
    if (!isRendered && path.isLive) render();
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
    if (element.code && !element.origin) interpreter.noteProductionCall(component, { node: element.code, given });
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
    const hook = (name: string): Value =>
      interpreter.heap.function((call) => callMethod(interpreter, instance, name, { ...call, fate: 'dropped' })).value;
    const { isMust } = interpreter.path;
    if (has('componentDidMount') && !this.isRepeat) this.effects?.push({ callee: hook('componentDidMount'), isMust });
    if (has('componentWillUnmount') && isMust && !this.isRepeat && !interpreter.path.catcher)
      this.unmounting.push(hook('componentWillUnmount'));
    const hasHooks = ownMembers(prototype).some(([name]) => !RENDER_ONLY.includes(name));
    return hasHooks ? loseTrack(interpreter, 'framework') : BOTTOM;
  }
}
