// Scatter plots on logarithmic scales, as SVG.
import { tabulate } from "../lib/arith/list.ts";

/** Points of one colour, by the logarithms to base 10 of their coordinates. */
export interface Series {
  readonly name: string;
  readonly colour: string;
  readonly points: readonly (readonly [number, number])[];
}

/** An axis, by the logarithms at which it has marks. */
export interface Axis {
  readonly marks: readonly number[];
  label(log: number): string;
}

/** One plot. */
export interface Panel {
  readonly title: string;
  /** What the horizontal axis shows. */
  readonly across: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
}

export const BLUE = "#1f6fb2";
export const ORANGE = "#d9730d";

const HEIGHT = 380;
const MARGIN = { left: 66, right: 24, top: 40, bottom: 50 };

/** An axis of powers of ten. */
export function powersOfTen(from: number, to: number, step: number): Axis {
  const marks = tabulate((to - from) / step + 1, (i) => from + i * step);
  return { marks, label: (log) => `10<tspan dy="-6" font-size="10">${log}</tspan>` };
}

/** An axis of quantities in a unit. */
export function quantities(values: readonly number[], unit: string): Axis {
  return { marks: values.map(Math.log10), label: (log) => `${Number((10 ** log).toPrecision(3))} ${unit}` };
}

function text(x: number, y: number, body: string, anchor = "middle"): string {
  return `<text x="${x}" y="${y}" text-anchor="${anchor}">${body}</text>`;
}

/** The map from an axis to a range of pixels. */
function scale({ marks }: Axis, from: number, to: number): (log: number) => number {
  return (log) => Number((from + (to - from) * (log - marks[0]) / (marks.at(-1)! - marks[0])).toFixed(1));
}

function drawPanel(panel: Panel, start: number, width: number): string[] {
  const left = start + MARGIN.left;
  const right = start + width - MARGIN.right;
  const bottom = HEIGHT - MARGIN.bottom;
  const x = scale(panel.x, left, right);
  const y = scale(panel.y, bottom, MARGIN.top);
  const dot = (px: number, py: number, colour: string): string =>
    `<circle cx="${px}" cy="${py}" r="3" fill="${colour}" opacity="0.7"/>`;
  return [
    text((left + right) / 2, 24, panel.title),
    text((left + right) / 2, HEIGHT - 8, panel.across),
    ...panel.x.marks.map((log) =>
      `<path d="M${x(log)} ${MARGIN.top}V${bottom}" stroke="#ddd"/>${text(x(log), bottom + 22, panel.x.label(log))}`
    ),
    ...panel.y.marks.map((log) =>
      `<path d="M${left} ${y(log)}H${right}" stroke="#ddd"/>${text(left - 8, y(log) + 4, panel.y.label(log), "end")}`
    ),
    ...panel.series.flatMap(({ name, colour, points }, i) => [
      name && dot(left + 20, 56 + 20 * i, colour) + text(left + 30, 60 + 20 * i, name, "start"),
      points.map(([px, py]) => dot(x(px), y(py), colour)).join(""),
    ]),
  ];
}

/** Some plots side by side. */
export function plot(panels: readonly Panel[], width: number): string {
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${HEIGHT}" font-family="sans-serif" font-size="13">`,
    `<rect width="${width}" height="${HEIGHT}" fill="white"/>`,
    ...panels.flatMap((panel, i) => drawPanel(panel, i * width / panels.length, width / panels.length)),
    "</svg>\n",
  ].join("\n");
}
