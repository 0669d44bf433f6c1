// Builds lib/kernels/binary.ts from assembly/. With --check, fails if it is out of date.
import asc from "assemblyscript/asc";
import { Buffer } from "node:buffer";
import { fileURLToPath } from "node:url";
import { writeOrCheck } from "./generated.ts";

const FLAGS = ["-O3", "--noAssert", "--enable", "simd", "--runtime", "stub", "--importMemory", "--use", "abort="];

const baseDir = fileURLToPath(new URL("../assembly", import.meta.url));
let binary: Uint8Array = new Uint8Array();
const { error, stderr } = await asc.main(["kernels.ts", "--baseDir", baseDir, "--outFile", "kernels.wasm", ...FLAGS], {
  writeFile(_name: string, contents: string | Uint8Array): void {
    if (typeof contents !== "string") binary = contents;
  },
});
if (error) throw new Error(stderr.toString());

const lines = Buffer.from(binary).toString("base64").match(/.{1,112}/g)!;
const text = `// Generated from assembly/ by \`deno task kernels\`.

/** The WebAssembly module, in base 64. */
export const BINARY: string = [
${lines.map((line) => `  "${line}",\n`).join("")}].join("");
`;
writeOrCheck("lib/kernels/binary.ts", text, "kernels");
