import { ruleCases } from '../support/rule-cases';

const files = {
  'src/feed.ts': `import { BehaviorSubject, catchError, combineLatest, EMPTY, filter, map, switchMap, type Observable } from 'rxjs';
    export interface Feed { items(): Observable<{ id: number }>; details(id: number): Observable<string> }
    declare const elsewhere: Observable<number>;
    const ids = () => (source: Observable<{ id: number }>) => source.pipe(map(({ id }) => id));
    export const described = (feed: Feed) => feed.items().pipe(ids(), switchMap((id) => feed.details(id)));
    export const watch = (feed: Feed) => feed.items().subscribe(({ id }) => feed.details(id));
    export const large = (feed: Feed) => feed.items().pipe(filter(({ id }) => id > 9), map(({ id }) => feed.details(id)));
    export const quiet = (feed: Feed) => described(feed).pipe(catchError(() => EMPTY));
    export const paired = (feed: Feed, other: Observable<number>) => combineLatest([feed.items(), other]).subscribe(() => feed.details(1));
    export const unseen = (feed: Feed) => elsewhere.pipe(map((id) => feed.details(id)));
    export class Picker { chosen = new BehaviorSubject(0); constructor(private feed: Feed) {} show() { return this.chosen.value > 0 && this.feed.details(1); } }`,
};
const header = `import { firstValueFrom, of, Subject } from 'rxjs'; import { it } from 'vitest'; import * as code from '../src/feed';`;
const test = (body: string) => `it('x', async () => { ${body} });`;
const feed = (mark = '', id = 1) => `${mark}{ items: () => of({ id: ${id} }) } as any`;
const MARK = '/*!*/';

ruleCases(
  'no-missing-member',
  'streams',
  { header, files },
  {
    'a subscriber': test(`code.watch(${feed(MARK)});`),
    'operators, the project’s own too': test(`code.described(${feed(MARK)}).subscribe();`),
    'a promise of the first value': test(`await firstValueFrom(code.described(${feed(MARK)}));`),
    'a stream that nobody subscribes to': test(`code.described(${feed()});`),
    'a stream that has not delivered': test(`code.watch({ items: () => new Subject() } as any);`),
    'a filter that lets the value through': test(`code.large(${feed(MARK, 10)}).subscribe();`),
    'a filter that does not': test(`code.large(${feed()}).subscribe();`),
    'a failure that the stream hides': {
      code: test(`code.quiet(${feed(MARK)}).subscribe();`),
      says: ['the failure is swallowed'],
    },
    'a failure that the test handles': test(`code.described(${feed()}).subscribe({ error() {} });`),
    'two streams that both deliver': test(`code.paired(${feed(MARK)}, of(1));`),
    'two of which one does not': test(`code.paired(${feed()}, new Subject());`),
    'the value that a subject was given': test(
      `const picker = new code.Picker(${feed(MARK)}); picker.chosen.next(1); picker.show();`,
    ),
    'the value that it starts with': test(`new code.Picker(${feed()}).show();`),
  },
);

ruleCases(
  'no-missing-member',
  "with when: 'used'",
  { header, files, options: { when: 'used' } },
  {
    'an operator on a stream that is out of sight': test(`code.unseen(${feed(MARK)});`),
    'a class that leaves out a method which the code calls': `export class /*!*/Empty implements code.Feed { items() { return of({ id: 1 }); } }`,
  },
);
