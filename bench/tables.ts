// The figures of a benchmark, as Markdown.

/** The lower median. */
export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length / 2) - 1];
}

/** Prints a table. Numbers get about three digits. */
export function table(header: readonly string[], rows: readonly (readonly (string | number)[])[]): void {
  const cell = (value: string | number): string =>
    typeof value === "string" ? value : value.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0);
  const lines = [header, header.map(() => "---"), ...rows].map((row) => `| ${row.map(cell).join(" | ")} |`);
  console.log(`${lines.join("\n")}\n`);
}
