/** The median of each figure. */
export function median(measurements) {
  const middleOf = (values) => (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2;
  const sorted = (figure) => measurements.map((each) => each[figure]).sort((a, b) => a - b);
  return Object.fromEntries(Object.keys(measurements[0]).map((figure) => [figure, middleOf(sorted(figure))]));
}

/** Takes turns, so that a change in the machine's load falls on all alike. */
export function mediansOf(names, runs, measure) {
  const measurements = new Map(names.map((name) => [name, []]));
  for (let round = 1; round <= runs; round++) {
    for (const name of names) {
      for (const measurement of [measure(name, round)].flat()) {
        measurements.get(name).push(measurement);
        const cells = figuresOf(measurement).flatMap((cell, at) =>
          cell === '' ? [] : `${FIGURE_HEADINGS[at]} ${cell}`,
        );
        console.error(`${round}/${runs} ${name}: ${cells.join(', ')}`);
      }
    }
  }
  return Object.fromEntries([...measurements].map(([name, all]) => [name, median(all)]));
}

export const FIGURE_HEADINGS = ['wall s', 'CPU s', 'peak MiB', 'files', 'findings'];

/** @param {Record<string, number>} figures */
export const figuresOf = ({ wall, cpu, memory, files, findings }) => [
  wall.toFixed(3),
  cpu.toFixed(3),
  Math.round(memory),
  files ?? '',
  findings ?? '',
];
