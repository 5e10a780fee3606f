export interface Book {
  title: string;
  pageCount: number;
}

export class Library {
  private readonly shelf = new Map<string, Book>();

  async find(isbn: string): Promise<Book | undefined> {
    return this.shelf.get(isbn);
  }
  checkOut(isbn: string): boolean {
    return this.shelf.delete(isbn);
  }
  renew(loanId: number): number {
    return loanId;
  }
  count(): number {
    return this.shelf.size;
  }
  summary(): string {
    return `${this.count()} books`;
  }
}

export class Student {
  constructor(private readonly library: Library) {}

  borrow(isbn: string): boolean {
    return this.library.checkOut(isbn);
  }
}

export function register(name: string, service: unknown): [string, unknown] {
  return [name, service];
}
