import { fileURLToPath, pathToFileURL } from 'node:url';

const FRAME = /^\s+at (?:.*? \()?(?:async )?(.*?):(\d+):\d+\)?$/;

interface Location {
  path: string;
  line: number;
}

/** The lines of an error's stack, without its message. */
export function framesOf(error: Error): string[] {
  const stack = error.stack ?? '';
  const messageAt = stack.indexOf(error.message);
  const lines = stack.slice(messageAt < 0 ? 0 : messageAt + error.message.length).split('\n');
  return lines.filter((line) => /^\s+at /.test(line));
}

export function setFrames(error: Error, frames: string[]): void {
  error.stack = [`${error.name}: ${error.message}`, ...frames].join('\n');
}

/** Where a frame is, if that is in a file. */
export function locationOf(frame: string): Location | undefined {
  const [, place, line] = FRAME.exec(frame) ?? [];
  if (!place || place.startsWith('node:')) return undefined;
  return { path: place.startsWith('file:') ? fileURLToPath(place) : place, line: Number(line) };
}

export const topLocation = (error: Error): Location | undefined => framesOf(error).map(locationOf).find(Boolean);

/** Moves the test file's nearest line to the top of the stack. The code under test stays beneath it. */
export function hoistTestLine(error: Error, testFile: string, fallback?: Error): void {
  const spellings = [testFile, testFile.replaceAll('\\', '/'), pathToFileURL(testFile).href];
  const isTestLine = (frame: string): boolean => spellings.some((spelling) => frame.includes(spelling));
  const frames = framesOf(error);
  const line = frames.find(isTestLine) ?? (fallback && framesOf(fallback).find(isTestLine));
  if (line && line !== frames[0]) setFrames(error, [line, ...frames.filter((frame) => frame !== line)]);
}
