// The entry of the npm package. Node 20 lacks the methods of iterators and sets that the library uses.
import "./polyfills.ts";

export * from "../../mod.ts";
