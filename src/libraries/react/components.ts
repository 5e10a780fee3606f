/** The props that React deals with itself. */
export const reactOwnProps: readonly string[] = ['ref', 'key'];

/** The types that a function component returns. */
export const reactElementTypes: ReadonlySet<string> = new Set(['Element', 'ReactNode', 'ReactElement', 'ReactPortal']);

/** React calls a function component with a second argument that its signature does not show. */
export const REACT_COMPONENT_ARGUMENTS = 2;

/** A class with one of these is a component, which React decides by itself whether to call or construct. */
export const reactClassMembers: readonly string[] = ['setState', 'render'];
