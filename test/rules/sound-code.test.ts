import { VITEST } from '../support/headers';
import { createProject, plugin } from '../support/project';
import { expect, it } from 'vitest';

const files = {
  'src/more.ts': `import { EventEmitter } from 'node:events'; import type { Warehouse, Item } from './warehouse';
export type Result = { ok: true; value: number } | { ok: false; error: string };
export async function load(): Promise<string> { return JSON.parse('{}'); }
export async function loadAll() { const all: unknown = await load(); return all; }
export function stage(): 'beta' | 'live' { return 'beta'; } export const isOff = () => (stage() as string) === 'off';
export type Provider<T> = { [K in keyof T & string as \`get\${K}\`]: () => T[K] };
export function useDb(p: Provider<{ Db: 1 }>) {} export const provider = { getDb: () => 1, getQueue: () => 2 };
export function run(): Result { return null as any; }
export type Id = string & { __brand: 'id' }; export function id(): Id { return '' as Id; }
export function tuple(): [string, number] { return ['', 1]; }
export function dict(): Record<string, number> { return {}; }
export function keyed(): Record<'a' | 'b', number> { return null as any; }
export function when(): Date { return new Date(); }
export function set(): Set<string> { return new Set(); }
export function* gen(): Generator<number> {} export async function* agen(): AsyncGenerator<number> {}
export function maybe(): Promise<number> | number { return 1; }
export function unk(): unknown { return 1; } export function obj(): object { return {}; }
export function never(): never { throw 1; }
export function cb(f: (err: Error | null, v?: string) => void) {}
export function ro(): readonly Item[] { return []; }
export function tl(): \`id-\${number}\` { return 'id-1'; }
export function fnr(): () => number { return () => 1; }
export function big(): bigint { return 1n; }
export function bytes(): Buffer { return null as any; }
export enum Flags { A = 1, B = 2 } export function flags(): Flags { return 1; }
export interface Animal { name: string } export interface Dog extends Animal { breed: string } export function pet(): Animal { return null as any; }
export class Builder { where(): this { return this; } then(f: (x: Item[]) => void) {} } export function query(): Builder { return new Builder(); }
export class Base { go() {} } export class Derived extends Base { extra() {} } export function base(b: Base) {}
export function legacy() { return arguments.length; }
export function destr({ a, b }: { a: number; b?: string } = { a: 1 }) {}
export function tup(...args: [a: string, b?: number]) {}
export function thisP(this: Warehouse, a: number) {}
export class Dyn { [k: string]: any; a() {} } export function dyn(d: Dyn) {}
export function narrow(x: { close(): void }) {}
export class Merged { a() {} } export interface Merged { b(): void } export namespace Merged { export const c = 1; } export function merged(m: Merged) {}
const Mix = <T extends new (...a: any[]) => object>(B: T) => class extends B { mixed() {} }; export class Mixed extends Mix(Base) {} export function mixed(m: Mixed) {}
export function isStr(x: unknown): x is string { return true; } export function asserts(x: unknown): asserts x {}
export class AppError extends Error { status = 1; describe() {} }
export function pick<K extends keyof Item>(k: K): Item[K] { return null as any; }
export function uni(x: Warehouse | Base) {} export function inter(x: Warehouse & Base) {}
export const fnObj = Object.assign(() => 1, { reset() {} });
export function voidU(a: string, b: void) {}
export function useDisp(d: Disposable) {}
export function resp(): Promise<Response> { return null as any; }
export function opt(o: { mode?: 'a' | 'b'; n?: number | null; list?: string[] | string }) {}
export function iter(i: Iterable<string>) {} export function json(v: string | number | { [k: string]: unknown }) {}
`,
  'tests/part.ts': `export function part<T>(): T; export function part<T>(given: Partial<T>): T;
export function part(given: unknown = {}): unknown { return given; }`,
  'src/hosting.ts': 'export function stop() {}',
  'src/loose.ts': `import * as hosting from './hosting';
const TARGETS: Record<string, { stop(options: unknown): void }> = { hosting }; export const stopAll = () => TARGETS.hosting!.stop({});
const usual = (options?: object) => 1; export function connect(provider?: () => number) { const chosen: any = provider ?? usual; chosen({}); }
export class User { greet() {} } export function identify(request: any) { request.user.id = 1; }
export enum View { Tab = 'tab', PopUp = 'pop' } export function view(): { kind: View } { return { kind: View.Tab }; }
export function embed(): { vector: number[] } { return JSON.parse(''); } export const isPacked = () => typeof embed().vector === 'string';
export type Flag = 'dark' | 'beta'; export function setFlags(flags: Record<Flag, boolean>) {} export function isOn(flag: Flag) {}
export interface Terms { status: string } export function accept(terms: Terms) {} export function save(view: { kind: View }) {}
export interface Settings { depth?: number } export interface AllSettings { depth?: number; upgrades: string[] } export function tune(settings: Settings) {}
export function tuneAll(all: AllSettings) { if (all.upgrades.length) tune(all); }
export class Signal { emit(value?: number) {} } export const signal = new Signal(); export function emitAll(all: number[]) { signal.emit(...all); }
export class Entry { since = new Date(); isNew() {} } export function file(entry: Entry) {} export class Action { type = ''; run() {} }
export const socket = { bind(port: number) { return { address() {} }; }, call(name: string, more: object) {} };`,
  'src/old.js': `export class Old { constructor(o) { Object.assign(this, o); } go(a, b) {} }\nexport function Proto() { this.a = 1; } Proto.prototype.m = function (x) {}; export const bag = { a() {} }; bag.b = function () {}; export function take(o) { return { a: 1 }; }`,
};
const cases = [
  `expect(loose.accept({ status: 'ok', signed: 1 } as loose.Terms)).toHaveProperty('signed', 1);`,
  `let entry: any; beforeEach(() => { entry = Object.assign(new loose.Entry(), { since: '2018' }); }); it('files', () => { expect(loose.file).toHaveBeenCalledWith(entry); });`,
  `import { part } from './part'; const error = part<Error>({ message: 'lost' }); (m.pet as Mock).mockReturnValue(part<m.Animal>());`,
  `expect(loose.tune).toHaveBeenCalledWith(expect.objectContaining({ upgrades: [] }));`,
  `expect(vi.spyOn(loose.signal, 'emit')).toHaveBeenCalledWith(1, 2);`,
  `const entry = Object.assign(new loose.Entry(), { since: '2018' });`,
  `const settings: loose.Settings = {}; settings.depth = 'deep' as never; loose.tune(settings);`,
  `const event: any = { made: 1 }; beforeEach(() => { loose.signal.emit(event); }); it('emits', () => { expect(loose.signal.emit).toHaveBeenCalledWith(event); });`,
  `(m.pet as Mock).mockReturnValue('the pet'); expect(keep(1)).toBe('the pet');`,
  `class Quiet extends loose.Action { subType!: string; } ((action: loose.Action) => action)(new Quiet() as any);`,
  `import * as hosting from '../src/hosting'; expect(vi.spyOn(hosting, 'stop')).toHaveBeenCalledWith({});`,
  `const provide = vi.fn() as any; loose.connect(provide); expect(provide).toHaveBeenCalledWith({});`,
  `const request: any = { user: new loose.User() }; loose.identify(request); expect(request.user.id).toBe(1);`,
  `vi.mock('../src/loose', () => ({ View: { Tab: 'TAB', PopUp: 'pop_up' }, view: () => ({ kind: 'TAB' }) }));`,
  `(loose.embed as Mock).mockReturnValue({ vector: 'AAAA' });`,
  `loose.setFlags({ dark: true, wide: true } as Record<loose.Flag, boolean>); loose.isOn('wide' as loose.Flag);`,
  `const body = { status: 'ok', revision: 2 }; keep(body); loose.accept(body as loose.Terms);`,
  `it('saves', () => {\n// @ts-expect-error\nloose.save({ kind: 'TABS' });\nexpect(loose.save).not.toHaveBeenCalledWith({ kind: 'TABS' }); });`,
  `const make = (): Gateway & { seen: number[] } => ({ charge: vi.fn(), refund: vi.fn(), seen: [] });`,
  `const lines = ['first', 'second']; (m.ro as Mock).mockReturnValue(lines); expect(1).toEqual(keep(lines));`,
  `(m.stage as Mock).mockReturnValue('other'); (m.keyed as Mock).mockReturnValue({ a: 1, param1: 2 });`,
  `vi.spyOn(loose.socket.bind(1) as any, 'address'); (loose.socket as any).call('a', { b: vi.fn() });`,
  `Array.prototype.map.call({ length: 1, extra: vi.fn() }, String); (Warehouse.prototype as any).close.apply({}, keep(1));`,
  `m.useDb({ getDb: vi.fn(), getQueue: vi.fn() } as any);`,
  `(m.load as Mock).mockResolvedValue({ rows: [] }); (m.stage as Mock).mockReturnValue('off');`,
  `class Probe { seen: number[] = []; go() {} get latest() { return this.seen.at(-1); } } m.base(new Probe());`,
  `const mockClose = vi.fn(); new Checkout({ close: mockClose, mockClose } as any);`,
  `const item = { price: [] }; [item].forEach(fill); function fill(each: any) { each.price = { cents: 1 }; } (m.ro as Mock).mockReturnValue([item]);`,
  `it('should sanitize items', () => { (m.ro as Mock).mockReturnValue([{ sku: 'a', unknownField: 1 }]); });`,
  `const one = vi.fn(); new Checkout({ reserve: (sku: string) => one(sku) } as any); expect(one).toHaveBeenCalledWith('a');`,
  `(m.run as Mock).mockReturnValue({ ok: false, error: 'x' }).mockReturnValueOnce({ ok: true });`,
  `(m.id as Mock).mockReturnValue('a'); (m.tuple as Mock).mockReturnValue(['a', 1]); (m.dict as Mock).mockReturnValue({ zz: 1 }); (m.keyed as Mock).mockReturnValue({ a: 1 });`,
  `(m.when as Mock).mockReturnValue(new Date()).mockReturnValue({ getTime: () => 1 }); (m.set as Mock).mockReturnValue(new Set()).mockReturnValue({ has: () => true });`,
  `(m.gen as Mock).mockReturnValue([1]).mockImplementation(function* () { yield 1; return 'x'; }); (m.agen as Mock).mockImplementation(async function* () { yield 1; }).mockReturnValue((async function* () {})()).mockReturnValue({ async *[Symbol.asyncIterator]() {} });`,
  `(m.maybe as Mock).mockResolvedValue(1).mockReturnValue(1); (m.unk as Mock).mockResolvedValue({ a1: 1 }); (m.obj as Mock).mockReturnValue({ q1: 1 }).mockReturnValue([]); (m.never as Mock).mockReturnValue(undefined).mockImplementation(() => 1);`,
  `(m.cb as Mock).mockImplementation((f) => f(null, 'x')); (m.ro as Mock).mockReturnValue([{ sku: 'a' }]); (m.tl as Mock).mockReturnValue('id-2'); (m.fnr as Mock).mockReturnValue(vi.fn()).mockReturnValue(() => 2);`,
  `(m.big as Mock).mockReturnValue(BigInt(1)).mockReturnValue(2n); (m.bytes as Mock).mockReturnValue(Buffer.from('')).mockReturnValue(new Uint8Array()); (m.flags as Mock).mockReturnValue(3).mockReturnValue(m.Flags.A);`,
  `(m.pet as Mock).mockReturnValue({ name: 'a', breed: 'b' }); (m.query as Mock).mockResolvedValue([]).mockReturnValue({ where: vi.fn().mockReturnThis() }).mockReturnValue({ where: vi.fn().mockResolvedValue([{ sku: 'a' }]) });`,
  `m.base({ go: vi.fn(), extra: vi.fn() } as any); m.dyn({ zork: vi.fn() } as any); m.narrow({ close: vi.fn(), lock: vi.fn() } as any); m.merged({ b: vi.fn() } as any); vi.spyOn(m.Merged as any, 'c'); m.mixed({ mixed: vi.fn(), go: vi.fn() } as any);`,
  `expect(m.legacy).toHaveBeenCalledWith(1, 2); expect(m.destr).toHaveBeenCalledWith(); expect(m.tup).toHaveBeenCalledWith('a'); expect(m.tup).toHaveBeenCalledWith('a', 1); expect(m.thisP).toHaveBeenCalledWith(1); expect(m.voidU).toHaveBeenCalledWith('a');`,
  `(m.isStr as unknown as Mock).mockReturnValue(true); (m.asserts as Mock).mockReturnValue(undefined); (m.pick as Mock).mockReturnValue(3);`,
  `const e = new m.AppError(); (e as any).code = 'X'; (e as any).cause = 1; Object.assign(new m.AppError(), { errno: 2 });`,
  `m.uni({ go: vi.fn() } as any); m.inter({ go: vi.fn(), close: vi.fn() } as any); vi.spyOn(m.fnObj, 'reset'); vi.spyOn(m.fnObj as any, 'call');`,
  `(m.resp as Mock).mockResolvedValue({ ok: true, status: 200, headers: new Map(), json: async () => ({ a1: 1 }), body: null }).mockResolvedValue(new Response());`,
  `expect(m.opt).toHaveBeenCalledWith({ mode: undefined, n: null, list: ['a'] }); expect(m.iter).toHaveBeenCalledWith(['a']); expect(m.iter).toHaveBeenCalledWith(new Set()); expect(m.iter).toHaveBeenCalledWith('ab'); expect(m.json).toHaveBeenCalledWith({ zed: [1] });`,
  `import { Old, Proto, bag, take } from '../src/old.js'; (new Old({}) as any).zork; vi.spyOn(new (Proto as any)(), 'm'); vi.spyOn(bag as any, 'b'); expect(Old.prototype.go).toHaveBeenCalledWith(1); take({ zork: vi.fn() });`,
  `const w = new Warehouse(); (w as any).__testOnly = 1; (w as any).constructor.connect(); (w as any).hasOwnProperty('x'); Object.getPrototypeOf(w);`,
  `const w = { close: vi.fn(), calls: [] as string[], emit(this: any) { this.listener(); }, listener: () => {} }; new Checkout(w as any); w.emit(); expect(w.calls).toEqual([]);`,
  `class F { handlers: any[] = []; static count = 0; constructor(public label = 'x') {} close() { F.count++; } trigger() { this.handlers.forEach((h) => h()); } } const f = new F(); new Checkout(f as any); f.trigger();`,
  `const state = { closed: false }; const w = { state, close() { state.closed = true; } }; new Checkout(w as any); expect(w.state.closed).toBe(true);`,
  `function mk() { const w = { close: vi.fn(), history: [] as any[] }; return w; } const x = mk(); new Checkout(x as any); const { history } = x; expect(history).toEqual([]);`,
  `const w = { close: vi.fn(), closed: false }; new Checkout(w as any); expect(w).toMatchObject({ closed: true });`,
  `const w = { close: vi.fn(), closed: false }; new Checkout(w as any); expect(w).toHaveProperty('closed', true);`,
  `const w = { close: vi.fn(), simulate: vi.fn() } as unknown as Warehouse & { simulate(): void }; w.simulate();`,
  `const w = { close: vi.fn(), tally: 0 }; new Checkout(w as any); function check(d: any) { expect(d.tally).toBe(1); } check(w); w.tally++;`,
  `const orig = Warehouse.prototype.total; vi.spyOn(Warehouse.prototype, 'total').mockImplementation(function (this: Warehouse) { return orig.call(this); });`,
  `let spy: any; it('a', () => { spy = vi.spyOn(new Warehouse(), 'total'); spy.mockReturnValue(1); }); it('b', () => { spy = vi.spyOn(new Warehouse(), 'summary'); spy.mockReturnValue('x'); });`,
  `const stubIt = (o: any, k: string, v: any) => vi.spyOn(o, k).mockReturnValue(v); stubIt(new Warehouse(), 'total', 1); stubIt(new CardGateway(), 'charge', 'x');`,
  `const mk = (v: any) => vi.fn().mockReturnValue(v); new Checkout({ total: mk(1), summary: mk('a'), search: mk([]) } as any);`,
  `const mk = (v: any) => vi.fn().mockReturnValue(v); new Checkout({ total: mk(1) } as any); const other = mk({ zork: 1 }); keep(other());`,
  `const mk = (o: any) => ({ ...o }); new Checkout(mk({ close: vi.fn() })); const opts = mk({ onDone: vi.fn() }); opts.onDone();`,
  `function mk(o: any) { return { id: 1, ...o }; } (m.pet as Mock).mockReturnValue({ name: mk({}).name }); vi.spyOn(new Warehouse() as any, 'findItem').mockResolvedValue({ sku: mk({ sku: 'a' }).sku });`,
  `const build = (o: any) => ({ ...o }); vi.spyOn(new Warehouse() as any, 'findItem').mockResolvedValue(build({ sku: 'a' })); const user = build({ email: 'x' }); expect(user).toBeDefined();`,
  `const f = vi.fn(); const t = setTimeout(f, 1); expect(f).not.toHaveBeenCalled(); const g = vi.fn(); <any>[g]; expect(g).not.toBeCalled();`,
  `const log = vi.fn(); vi.stubGlobal('log', log); expect(log).not.toBeCalled(); const h = vi.fn(); vi.spyOn(console, 'log').mockImplementation(h); expect(h).not.toBeCalled();`,
  `const w = new Warehouse(); const o = { a: w }; (o as any).b = 1; const { a, ...r } = o as any; (w as any as { length: number }[])[0];`,
  `(Warehouse as any).mock.instances[0].zork(); (vi.mocked(pay) as any).getMockImplementation();`,
  `vi.mock('../src/warehouse'); const W = Warehouse as any; W.mock.calls; W.prototype.close.mockClear(); W.mockImplementation(function () { return { close() {} }; });`,
  `for (const [k, v] of [['total', 1], ['summary', 'x']] as const) vi.spyOn(new Warehouse() as any, k).mockReturnValue(v);`,
  `it.each([[new Warehouse(), 'total'], [new CardGateway(), 'charge']])('x', (o, k) => { vi.spyOn(o as any, k); });`,
  `const value: any = Math.random() ? 1 : 'a'; (m.id as Mock).mockReturnValue(value); let later: any = null; later = 'x'; (m.id as Mock).mockImplementation(() => later);`,
  `let n = 0 as any; (m.id as Mock).mockImplementation(() => n); n += 'x';`,
  `const rows: any[] = []; (m.ro as Mock).mockReturnValue(rows); const o: any = { sku: 1 }; o.sku = 'a'; (m.ro as Mock).mockReturnValue([o]);`,
  `const raw: any = { sku: 'a', secret: 1 }; delete raw.secret; (m.ro as Mock).mockReturnValue([raw]);`,
  `import { PassThrough } from 'node:stream'; import { spawn } from 'node:child_process'; import { EventEmitter } from 'node:events'; const c: any = new EventEmitter(); c.stdout = new PassThrough(); c.kill = vi.fn(); c.finish = () => c.emit('close'); vi.mocked(spawn).mockReturnValue(c); c.finish();`,
  `import fs from 'node:fs'; vi.spyOn(fs, 'readFileSync').mockReturnValue('x'); vi.spyOn(fs, 'readFile').mockImplementation(((p: any, o: any, cb: any) => cb(null, 'x')) as any); vi.spyOn(process, 'exit').mockImplementation((() => {}) as any); vi.spyOn(globalThis, 'setTimeout').mockImplementation(((f: any) => { f(); return 0; }) as any); vi.spyOn(process.stdout, 'write').mockImplementation(() => true); vi.spyOn(globalThis, 'setInterval').mockReturnValue(123 as any);`,
  `(globalThis as any).ResizeObserver = vi.fn(function () { return { observe: vi.fn() }; }); (globalThis as any).WebSocket = class { static OPEN = 1; sent: any[] = []; constructor(url: string, a: any, b: any) {} simulateOpen() {} }; globalThis.fetch = vi.fn(() => Promise.resolve({ json: () => ({}) })) as any; (window as any).matchMedia = () => ({ matches: false, addListener() {} });`,
];

const header = `${VITEST}\nimport * as m from '../src/more'; import * as loose from '../src/loose';\n`;
const project = createProject({
  ...files,
  ...Object.fromEntries(cases.map((code, index) => [`tests/${index}.test.ts`, header + code])),
});

it.for(cases.map((code, index) => ({ code, index })))('no correctness rule reports $code', async ({ code, index }) => {
  const [{ messages }] = await project.eslint({}, plugin.configs.correctness).lintFiles(`tests/${index}.test.ts`);
  expect(
    messages.map(({ message }) => message),
    code,
  ).toEqual([]);
});
