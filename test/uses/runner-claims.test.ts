import { describe, expect, it } from 'vitest';
import { createProject } from '../support/project';
import { claimsOnHit, OUTSIDE } from './claimed';

// In each file, `hit` is a mock. A case gives what the interpreter claims of it in each test, in order.

const SOURCES = {
  'node_modules/outside/index.js': OUTSIDE,
  'src/gate.ts': `export const when = (on: unknown, hit: any) => { if (on) hit(); };
    export class Gate { isOpen() { return true; } pass(hit: any) { when(this.isOpen(), hit); } }
    export const isLate = () => true; export const afterHours = (hit: any) => when(isLate(), hit);
    let visits = 0; export const firstVisit = (hit: any) => when(visits++ === 0, hit);`,
  'src/flag.ts': 'export const on = true;',
  'src/flagged.ts': "import { on } from './flag'; export const run = (hit: any) => { if (on) hit(); };",
  'src/wrap.ts': `import { Injectable, SetMetadata } from '@nestjs/common'; import { same } from 'outside';
    const Public = () => SetMetadata('public', true);
    @Injectable() export class Plain { @Public() go(hit: any) { hit(); } }
    export class Wrapped { @same go(hit: any) { hit(); } plain(hit: any) { hit(); } @same on = true; ifOn(hit: any) { if (this.on) hit(); } }
    @same export class Replaced { go(hit: any) { hit(); } }`,
  'src/nest.ts': `import { Injectable } from '@nestjs/common'; export class Bell { ring() {} }
    @Injectable() export class Porch { on = false; constructor(private bell: Bell) {}
      onApplicationBootstrap() { this.on = true; } knock() { if (!this.on) this.bell.ring(); } }`,
  'src/lamp.ts': `import { Component, Input, input } from '@angular/core';
    @Component({ template: '{{ on }}' }) export class Lamp { @Input() on = true; hit: any; ngOnInit() { this.show(); } show() { if (this.on) this.hit(); } }
    @Component({ template: '<a-switch (flip)="on = false" />' }) export class Wired { on = true; show(hit: any) { if (this.on) hit(); } }`,
  'src/hooks.tsx': `import { Inject, Injectable } from '@nestjs/common'; import { Component as Ng } from '@angular/core'; import { Component } from 'react';
    @Injectable() export class Opener { @Inject('HIT') hit: any; onModuleInit() { this.hit(); } }
    @Injectable() export class Closer { constructor(@Inject('HIT') private hit: any) {} async onModuleDestroy() { this.hit(); } }
    @Injectable({ scope: 2 }) export class Scoped { constructor(@Inject('HIT') private hit: any) {} onModuleInit() { this.hit(); } }
    @Ng({ template: '' }) export class Leaving { hit: any; ngOnDestroy() { this.hit(); } }
    export class Arriving extends Component<any> { componentDidMount() { this.props.hit(); } render() { return null; } }
    export class Parting extends Component<any> { componentWillUnmount() { this.props.hit(); } render() { return null; } }`,
  'src/view.tsx': `import { Component, createContext, useCallback, useContext, useEffect, useState } from 'react'; import { same } from 'outside';
    export const Theme = createContext(false);
    export const Themed = ({ hit }: any) => (useContext(Theme) && hit(), null);
    export const Eager = ({ hit }: any) => (hit(), null);
    export const Waiting = ({ hit }: any) => (same(1), hit(), null);
    export const Stateful = ({ hit }: any) => { const [on, set] = useState(false); useEffect(() => set(true), []); if (on) hit(); return null; };
    export const Defaulted = Object.assign(({ hit, off }: any) => (off || hit(), null), { defaultProps: { off: true } });
    export class Guard extends Component<any> { componentDidCatch() {} render() { return this.props.children; } }
    export const useKept = (on: boolean, hit: any) => useCallback(() => on && hit(), []);`,
};

const HEADER = `import { afterEach, beforeAll, beforeEach, describe, it, test, vi } from 'vitest'; import * as outside from 'outside';
  import * as gate from '../src/gate'; import { Gate, when } from '../src/gate';
  const hit = vi.fn();`;
const REACT = `import { Suspense } from 'react'; import { render, renderHook } from '@testing-library/react'; import * as V from '../src/view';`;
const ANGULAR = `import { TestBed } from '@angular/core/testing'; import { Lamp, Wired } from '../src/lamp';
  const lamp = () => { const fixture = TestBed.createComponent(Lamp); fixture.componentInstance.hit = hit; return fixture; };`;
const NEST = `import { Test } from '@nestjs/testing'; import { Bell, Porch } from '../src/nest'; const bell = { provide: Bell, useValue: { ring: hit } };
  const compile = (...providers: any[]) => Test.createTestingModule({ providers: [Porch, ...providers] }).compile();`;
const tests = (...bodies: string[]) => bodies.map((body) => `it('a', async () => { ${body} });`).join('\n');

const CASES: Record<string, [code: string, claims: string]> = {
  'what a hook makes is each test’s own': [
    `let o: any; beforeEach(() => { o = { on: true }; }); ${tests('o.on = false; when(o.on, hit);', 'when(o.on, hit);')}`,
    'never must',
  ],
  'what another test changes is unknown, before it and after': [
    `const o = { on: true }; ${tests('when(o.on, hit);', 'o.on = false; when(o.on, hit);', 'when(o.on, hit);')}`,
    'may never may',
  ],
  'a test does not meet its own changes': [
    `const o = { on: true }; ${tests('when(o.on, hit); o.on = false;')}`,
    'must',
  ],
  'a member that another test adds': [
    `const o: any = {}; ${tests('when(!o.off, hit);', 'o.off = true;')}`,
    'may never',
  ],
  'a result that another test leaves queued': [
    `const ask = vi.fn(() => true); ${tests('when(ask(), hit);', 'ask.mockReturnValueOnce(false);')}`,
    'may never',
  ],
  'a result that another test uses up': [
    `const ask = vi.fn(() => true); ${tests('when(ask(), hit);', 'ask.mockReturnValueOnce(false); when(ask(), hit);')}`,
    'must never',
  ],
  'what a suite sets up once is for its own tests': [
    `let on: boolean; describe('a', () => { beforeAll(() => { on = true; }); ${tests('when(on, hit);')} });
     describe('b', () => { beforeAll(() => { on = false; }); ${tests('when(on, hit);')} });`,
    'must never',
  ],
  'a reset after each test spares only the first': [
    `const ask = vi.fn().mockReturnValue(true); afterEach(() => { vi.resetAllMocks(); }); ${tests('when(ask(), hit);', 'when(ask(), hit);')}`,
    'must never',
  ],
  'a spy that is restored leaves nothing': [
    `afterEach(() => { vi.restoreAllMocks(); });
     ${tests('new Gate().pass(hit);', "vi.spyOn(Gate.prototype, 'isOpen').mockReturnValue(false); new Gate().pass(hit);", 'new Gate().pass(hit);')}`,
    'must never must',
  ],
  'a spy that is not': [
    tests('new Gate().pass(hit);', "vi.spyOn(Gate.prototype, 'isOpen').mockReturnValue(false);"),
    'may never',
  ],
  'a spy restored in the test': [
    tests("const g = new Gate(); vi.spyOn(g, 'isOpen').mockReturnValue(false).mockRestore(); g.pass(hit);"),
    'must',
  ],
  'a module’s own state': [tests('gate.firstVisit(hit);'), 'may'],
  'a mock that is told something through an unknown handle': [
    tests('const ask = vi.fn(() => true); outside.same({ ask }).ask.mockReturnValue(false); when(ask(), hit);'),
    'may',
  ],
  'a method of a mock that no table describes': [
    `import sinon from 'sinon'; ${tests(
      'const ask = sinon.stub().returns(true); ask.getCall(0); when(ask(), hit);',
      'const ask = sinon.stub().returns(true); ask.throwsArg(0); when(ask(), hit);',
      'const ask = vi.fn(() => false); ask.withImplementation(() => true, () => {}); when(ask(), hit);',
    )}`,
    'must may may',
  ],
  'results in a row, and a spy of a library’s': [
    `import { instance, mock, spy, when as given } from 'ts-mockito'; ${tests(
      'const g = mock(Gate); given(g.isOpen()).thenReturn(true); when(instance(g).isOpen(), hit);',
      'const g = mock(Gate); given(g.isOpen()).thenReturn(false).thenReturn(true); when(instance(g).isOpen(), hit);',
      'const g = mock(Gate); given(g.isOpen()).thenReturn(true, false); g.isOpen(); when(instance(g).isOpen(), hit);',
      'const g = new Gate(); given(spy(g).isOpen()).thenReturn(false); g.pass(hit);',
    )}`,
    'must may may may',
  ],
  'a queued result that a callback may take': [
    tests(
      'const ask = vi.fn(); const k = outside.keeper(); k.keep(() => ask()); ask.mockReturnValueOnce(true); k.run(); when(ask(), hit);',
    ),
    'may',
  ],
  'a module that another test mocks': [
    tests("(await import('../src/flagged')).run(hit);", "vi.doMock('../src/flag', () => ({ on: false }));"),
    'may never',
  ],
  'every row of a long table': [
    `it.each([${'false, '.repeat(20)} true])('a', (on) => when(on, hit));`,
    `${'never '.repeat(20)}must`,
  ],
  'a fixture, until its test is over': [
    `test.extend({ o: async ({}, use: any) => { const o = { on: true }; await use(o); o.on = false; } })('a', ({ o }: any) => when(!o.on, hit));`,
    'may',
  ],
  'a fixture that a suite overrides': [
    `const own = test.extend({ on: true }); describe('a', () => { own.scoped({ on: false }); own('a', ({ on }) => when(on, hit)); });
     own.sequential('b', ({ on }) => when(on, hit));`,
    'may must',
  ],
  decorators: [
    `import { Plain, Replaced, Wrapped } from '../src/wrap';
     ${tests('new Plain().go(hit);', 'new Wrapped().go(hit);', 'new Wrapped().plain(hit);', 'new Wrapped().ifOn(hit);', 'new Replaced().go(hit);')}`,
    'must may must may may',
  ],
  'Nest’s providers and hooks': [
    `${NEST} ${tests(
      '(await compile(Bell, bell)).get(Porch).knock();',
      '(await compile(bell, Bell)).get(Porch).knock();',
      '(await compile(bell, ...outside.same([]))).get(Porch).knock();',
      'const module = await compile(bell); await module.createNestApplication().listen(0); module.get(Porch).knock();',
    )}`,
    'must never may may',
  ],
  'Angular’s fixtures': [
    `${ANGULAR} ${tests(
      'lamp().detectChanges();',
      "const f = lamp(); f.componentRef.setInput('on', false); f.detectChanges();",
      "const f = lamp(); document.querySelector('a')!.click(); f.componentInstance.show();",
      'const f = TestBed.createComponent(Wired); f.componentInstance.show(hit);',
      'const f = TestBed.createComponent(Wired); f.detectChanges(); f.componentInstance.show(hit);',
    )}`,
    'must may may must may',
  ],
  'React’s trees': [
    `${REACT} ${tests(
      'render(<V.Theme.Provider value={true}><V.Themed hit={hit} /></V.Theme.Provider>);',
      'render(<><V.Theme.Provider value={true} /><V.Themed hit={hit} /></>);',
      'render(<outside.Modal><V.Eager hit={hit} /></outside.Modal>);',
      'render(<Suspense><V.Eager hit={hit} /></Suspense>);',
      'render(<Suspense><V.Waiting hit={hit} /></Suspense>);',
      'render(<V.Guard><V.Waiting hit={hit} /></V.Guard>);',
      'render(<V.Stateful hit={hit} />);',
      'render(<V.Defaulted hit={hit} />);',
      'const h = renderHook((on: boolean) => V.useKept(on, hit), { initialProps: false }); h.rerender(true); h.result.current();',
    )}`,
    'must may may must may may may may may',
  ],
  'lifecycle hooks': [
    `${REACT} import { Test } from '@nestjs/testing'; import { TestBed } from '@angular/core/testing'; import { renderToString } from 'react-dom/server'; import * as H from '../src/hooks'; import { useEffect } from 'react';
    const compile = (provider: any) => Test.createTestingModule({ providers: [provider, { provide: 'HIT', useValue: hit }] }).compile();
    ${tests(
      'await (await compile(H.Opener)).init();',
      'await compile(H.Opener);',
      'await (await compile(H.Closer)).close();',
      'await (await compile(H.Scoped)).init();',
      'const f = TestBed.createComponent(H.Leaving); f.componentInstance.hit = hit; f.destroy();',
      'render(<H.Arriving hit={hit} />);',
      'renderToString(<H.Arriving hit={hit} />);',
      'render(<H.Parting hit={hit} />).unmount();',
      'renderHook(() => useEffect(() => () => hit(), [])).unmount();',
    )}`,
    'must never must may must must may must must',
  ],
  'a wrapper’s context': [
    `${REACT} ${tests(
      'render(<V.Themed hit={hit} />, { wrapper: ({ children }: any) => <V.Theme.Provider value={true}>{children}</V.Theme.Provider> });',
      'render(<V.Themed hit={hit} />, { wrapper: ({ children }: any) => <V.Theme.Provider value={false}>{children}</V.Theme.Provider> });',
      'render(<V.Eager hit={hit} />, { wrapper: outside.Providers });',
    )}`,
    'must never must',
  ],
  'Vue’s watchers': [
    `import { ref, watch } from 'vue'; ${tests('watch(ref(true), (on) => when(on, hit), { immediate: true });', 'watch(ref(true), () => hit());')}`,
    'must may',
  ],
  'subjects and joins': [
    `import { BehaviorSubject, filter, forkJoin, map, of, take, takeUntil, Subject } from 'rxjs'; ${tests(
      'const s = new Subject(); s.pipe(map((n) => n === 1)).subscribe((on) => when(on, hit)); s.next(1);',
      'const s = new Subject(); s.subscribe(() => hit()).unsubscribe(); s.next(1);',
      'const s = new Subject(); s.subscribe(() => hit()); s.complete(); s.next(1);',
      'const s = new Subject(); s.pipe(take(1), filter((n) => n === 2)).subscribe(() => hit()); s.next(1); s.next(2);',
      'forkJoin({ a: of(true), b: new BehaviorSubject(1).pipe(take(1)) }).subscribe(({ a }) => when(a, hit));',
      'forkJoin([of(1), new BehaviorSubject(1)]).subscribe(() => hit());',
      'const s = new Subject(), end = new Subject<void>(); s.pipe(takeUntil(end)).subscribe(() => hit()); end.next(); s.next(1);',
    )}`,
    'must may may may must may may',
  ],
  'a silenced spy': [
    `import sinon from 'sinon'; ${tests(
      ...['mockImplementation()', 'mockImplementation(vi.fn())', 'mockReturnValue()'].map(
        (how) => `vi.spyOn(console, 'log').${how}; console.log(1); hit(); vi.restoreAllMocks();`,
      ),
    )}`,
    'must must must',
  ],
  'a table in a template, and a fixture by name': [
    'it.each`\non | n\n${true} | ${1}\n${false} | ${2}`("x", ({ on }) => when(on, hit)); test.extend("on", async () => true)("y", ({ on }) => when(on, hit));',
    'must never must',
  ],
  'Vue’s refs': [
    `import { computed, reactive, ref, unref } from 'vue'; ${tests(
      'when(reactive({ on: true }).on, hit);',
      'when(ref({ inner: { on: ref(false) } }).value.inner.on, hit);',
      'when(unref({ value: false }), hit);',
      'let on = false; const c = computed(() => on); c.value; on = true; when(c.value, hit);',
    )}`,
    'must may must may',
  ],
  'RxJS’s streams': [
    `import { BehaviorSubject, map, of, take, takeUntil, Subject } from 'rxjs'; ${tests(
      'new BehaviorSubject(true).pipe(takeUntil(new Subject())).subscribe((on) => when(on, hit));',
      'const s = new BehaviorSubject(true); s.complete(); s.subscribe((on) => when(on, hit));',
      'of(true).pipe(takeUntil(of(1))).subscribe((on) => when(on, hit));',
      'of(true).pipe(take(0)).subscribe((on) => when(on, hit));',
      'new Subject().subscribe({ error: () => hit() });',
      'of(1).subscribe(() => { outside.check(true); hit(); });',
      'of(1).pipe(map(() => { outside.check(true); hit(); })).subscribe({ error() {} });',
    )}`,
    'must may may may may must may',
  ],
};

const cases = Object.entries(CASES).map(([name, [code, claims]], index) => ({
  name,
  claims,
  file: `tests/${index}.test.tsx`,
  text: `${HEADER}\n${code}`,
}));

describe('claims about runners and libraries', () => {
  const files = Object.fromEntries(cases.map(({ file, text }) => [file, text]));
  const project = createProject({ ...SOURCES, ...files }, { experimentalDecorators: true });

  it.for(cases)('$name', ({ file, text, claims }) => {
    expect(claimsOnHit(project.root, file, text).join(' ')).toBe(claims);
  });
});

describe.for([
  ['a setup file', "setupFiles: ['./prepare.ts']", 'new Gate().pass(hit);', 'may'],
  ['a setup file that does not touch it', "setupFiles: ['./prepare.ts']", 'when(true, hit);', 'must'],
  [
    'a setup file that cannot be read',
    'setupFiles: outside.find()',
    "(await import('../src/flagged')).run(hit);",
    'may',
  ],
])('under %s', ([, option, body, claim]) => {
  const text = `${HEADER}\n${tests(body)}`;
  const project = createProject({
    ...SOURCES,
    'vitest.config.mjs': `import * as outside from 'outside'; export default { test: { ${option} } };`,
    'prepare.ts': "import { Gate } from './src/gate'; Gate.prototype.isOpen = () => false;",
    'tests/a.test.ts': text,
  });

  it(`claims ${claim}`, () => {
    expect(claimsOnHit(project.root, 'tests/a.test.ts', text)).toEqual([claim]);
  });
});
