/** Writes a generated file of the checkout, or with --check makes sure that it is current. */
export function writeOrCheck(path: string, text: string, task: string): void {
  const url = new URL(`../${path}`, import.meta.url);
  if (!Deno.args.includes("--check")) Deno.writeTextFileSync(url, text);
  else if (Deno.readTextFileSync(url) !== text) {
    console.error(`${path} is out of date: run \`deno task ${task}\``);
    Deno.exit(1);
  }
}
