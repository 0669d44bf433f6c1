import type { Context } from "../context.ts";
import type { Torsor } from "../descent/torsor.ts";
import type { ScaledForm } from "./scaled_form.ts";
export function algebraForm(_t: Torsor, _c: Context): ScaledForm { throw new Error("unfinished"); }
