export function send(text: string): void {
  console.log(`Mailed: ${text}`);
}
