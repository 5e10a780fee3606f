import { expect, it, vi } from 'vitest';
import { lend } from '../src/desk';

vi.mock('../src/mailer', () => ({ send: vi.fn() }));

it('lends a book', () => {
  const library = { checkout: vi.fn() };
  lend(library as any, '123');
  expect(library.checkout).toHaveBeenCalledWith('123');
});

it('lends nothing without an ISBN', () => {
  const library = { checkout: vi.fn() };
  lend(library as any);
  expect(library.checkout).not.toHaveBeenCalled();
});
