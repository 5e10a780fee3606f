export class Library {
  private readonly lent = new Set<string>();

  checkout(isbn: string): void {
    this.lent.add(isbn);
  }
  stamp(isbn: string): void {
    console.log(`Stamped ${isbn}`);
  }
}
