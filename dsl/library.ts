// The whole library of the language, loaded at once.
import { BUILTINS } from "./builtins/index.ts";
import { checkCertificate } from "./input/certificates.ts";
import type { Library } from "./interpreter.ts";

/** Every built-in, and the reader of certificates. */
export const WHOLE_LIBRARY: Library = { builtins: BUILTINS, checkCertificate };
