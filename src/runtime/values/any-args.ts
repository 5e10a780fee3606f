/** Stands for any remaining arguments, or none. */
export const anyArgs: unique symbol = Symbol.for('safe-doubles.anyArgs');
