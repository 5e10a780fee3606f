/** A fault in the user's set-up that prevents type checking. The message gives the cause and the cure. */
export class SetupError extends Error {
  override readonly name = 'SetupError';
}
