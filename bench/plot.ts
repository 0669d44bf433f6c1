/** Points of one colour. */
export interface Series {
  readonly name: string;
  readonly colour: string;
  /** [conductor, seconds]. */
  readonly points: readonly (readonly [number, number])[];
}

/** A log-log scatter plot of time against conductor, as SVG. */
export function plot(series: readonly Series[]): string {
  const x = (conductor: number): string => (70 + 60 * (Math.log10(conductor) - 2)).toFixed(1);
  const y = (seconds: number): string => (370 - 55 * (Math.log10(seconds) + 3)).toFixed(1);
  const text = (px: string | number, py: string | number, body: string, anchor = "middle"): string =>
    `<text x="${px}" y="${py}" text-anchor="${anchor}">${body}</text>`;
  const conductors = [2, 3, 4, 5, 6, 7, 8, 9, 10, 11].map((k) =>
    `<path d="M${x(10 ** k)} 40V370" stroke="#ddd"/>${
      text(x(10 ** k), 390, `10<tspan dy="-6" font-size="10">${k}</tspan>`)
    }`
  );
  const times = [0.001, 0.01, 0.1, 1, 10, 100, 1000].map((t) =>
    `<path d="M70 ${y(t)}H610" stroke="#ddd"/>${text(62, Number(y(t)) + 4, `${t} s`, "end")}`
  );
  const marks = series.flatMap(({ name, colour, points }, i) => [
    `<circle cx="90" cy="${56 + 20 * i}" r="4" fill="${colour}"/>${text(100, 60 + 20 * i, name, "start")}`,
    ...points.map(([conductor, seconds]) =>
      `<circle cx="${x(conductor)}" cy="${y(seconds)}" r="2.5" fill="${colour}" opacity="0.6"/>`
    ),
  ]);
  return [
    '<svg xmlns="http://www.w3.org/2000/svg" width="640" height="420" font-family="sans-serif" font-size="13">',
    '<rect width="640" height="420" fill="white"/>',
    text(340, 24, "Time for one curve, on one thread"),
    text(340, 412, "conductor"),
    ...conductors,
    ...times,
    ...marks,
    "</svg>\n",
  ].join("\n");
}
