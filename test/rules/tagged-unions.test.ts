import { VITEST } from '../support/headers';
import { ruleCases } from '../support/rule-cases';

/** The ways in which code picks the text messages out of a feed. */
const READERS = {
  bySwitch: `switch (post.kind) { case 'text': case 'quote': return post.size * 2; case 'photo': return 0; }`,
  byDefault: `switch (post.kind) { case 'photo': return 0; default: return post.size * 2; }`,
  byIf: `if (post.kind === 'text') return post.size * 2; return 0;`,
  byElse: `if ('photo' === post.kind) { return 0; } else { return post.size * 2; }`,
  byChoice: `return post.kind !== 'photo' ? post.size * 2 : 0;`,
  byConstant: `if (post.kind === Kinds.Text) return post.size * 2; return 0;`,
  byAnd: `return post.kind === 'text' && post.size * 2;`,
  byOr: `return post.kind === 'photo' || post.size * 2;`,
  byBoth: `if (post && post.kind === 'text' && Math.random()) return post.size * 2;`,
  byEither: `if (post.kind === 'photo' || Math.random()) return 0; return post.size * 2;`,
  byNegation: `if (!(post.kind === 'text')) return 0; return post.size * 2;`,
  byReturning: `if (post.kind === 'quote') return 1; if (post.kind === 'photo') return 0; return post.size * 2;`,
};
const OTHERS = {
  sometimes: `if (Math.random()) { if (post.kind === 'photo') return 0; } return post.size * 2;`,
  eitherWay: `if (post.kind === 'text' || Math.random()) return post.size * 2;`,
  byFlag: `if (!post.isText) return 0; return post.size * 2;`,
  afterwards: `if (post.kind === 'photo') Math.random(); return post.size * 2;`,
  fallingThrough: `switch (post.kind) { case 'photo': Math.random(); case 'text': return post.size * 2; }`,
  bodyOf: `return (post as Text).body.length;`,
};

const feed = {
  header: `${VITEST}\nimport * as feed from '../src/feed';`,
  files: {
    'src/feed.ts': `export interface Text { kind: 'text' | 'quote'; size: number; body: string; isText?: true }
      export interface Photo { kind: 'photo'; size: number; altText: string; isText?: false }
      export interface Feed { latest(): Text | Photo }
      const Kinds = { Text: 'text' } as const;
      declare const pinned: Text | Photo;
      export const describe = (feed: Feed) => {
        const post = feed.latest();
        return 'body' in pinned ? (post as Text).body : (post as Photo).altText;
      };
      ${Object.entries({ ...READERS, ...OTHERS })
        .map(
          ([name, body]) =>
            `export function ${name}(feed: Feed) { const post = Math.random() ? feed.latest() : pinned; ${body} }`,
        )
        .join('\n')}`,
  },
};
const reading = (name: string, post: string) => `it('x', () => { feed.${name}({ latest: () => (${post}) } as any); });`;

ruleCases('no-return-mismatch', 'a wrong value in one kind of a union', feed, {
  ...Object.fromEntries(
    Object.keys(READERS).flatMap((name) => [
      [`is not computed with on another kind's way, ${name}`, reading(name, `{ kind: 'photo', size: 'large' }`)],
      [`is computed with on its own, ${name}`, reading(name, `{ kind: 'text', size: /*!*/'large' }`)],
    ]),
  ),
  'gets past a return that it may not come to': reading('sometimes', `{ kind: 'photo', size: /*!*/'large' }`),
  'takes a way that something else may open': reading('eitherWay', `{ kind: 'photo', size: /*!*/'large' }`),
  'is turned away by a flag': reading('byFlag', `{ isText: false, size: 'large' }`),
  'is let through by a flag': reading('byFlag', `{ isText: true, size: /*!*/'large' }`),
  'goes on after its own branch': reading('afterwards', `{ kind: 'photo', size: /*!*/'large' }`),
  'falls through to the next case': reading('fallingThrough', `{ kind: 'photo', size: /*!*/'large' }`),
  'may go any way with an unknown kind': reading('byIf', `{ kind: process.env.KIND, size: /*!*/'large' }`),
});

ruleCases('no-return-mismatch', 'a stray field in one kind of a union', feed, {
  'stands for a field of that kind': {
    code: reading('describe', `{ kind: 'photo', size: 1, /*!*/caption: 'A cat' }`),
    says: ['reads `altText`'],
  },
  'does not stand for a field of another': reading('bodyOf', `{ kind: 'photo', size: 1, caption: 'A cat' }`),
});
