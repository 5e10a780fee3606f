import { expect, it, vi } from 'vitest';
import { Library, register, Student } from '../src/library';

class ClosedLibrary {
  count() {
    return 0;
  }
}

it('sums up', () => {
  const library = new Library();
  vi.spyOn(library, 'count').mockReturnValue(2);
  expect(library.summary()).toBe('2 books');
  expect((library as any).shelf.size).toBe(0);
});

it('lends', () => {
  const library = new Library();
  vi.spyOn(library, 'renew').mockReturnValue(2);
  expect(new Student(library).borrow('1')).toBe(false);
});

it('is quiet when it is closed', () => {
  const onLend = vi.fn<() => void>();
  register('alarm', { ring: vi.fn() });
  expect(() => new Student(new ClosedLibrary() as any).borrow('1')).toThrow();
  expect(onLend).not.toHaveBeenCalled();
});
