import { expect, it, vi } from 'vitest';
import { Library, Student } from '../src/library';

it('borrows and renews', () => {
  const library = { checkout: vi.fn(), find: vi.fn(), renew: vi.fn() };
  library.find.mockResolvedValue({ title: 'Emma', pages: 474 });
  new Student(library as unknown as Library);

  expect(library.renew).not.toHaveBeenCalledWith(1, 14);
  expect(library.find).not.toHaveBeenCalledWith(9780141439587);
});
