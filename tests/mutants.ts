// Certificates with one field changed.

/** The paths to all the fields of some JSON data, lists and objects included. */
function pathsIn(data, path = []) {
  const inner = typeof data === "object" ? Object.keys(data).flatMap((key) => pathsIn(data[key], [...path, key])) : [];
  return path.length > 0 ? [path, ...inner] : inner;
}

function mutated(value, ctx) {
  if (typeof value === "number") return [value + 1, value - 1, 0 - value][ctx.below(value === 0 ? 2 : 3)];
  if (typeof value === "string") {
    const [top, ...bottom] = value.split("/");
    return [
      [BigInt(top) + 1n, ...bottom].join("/"),
      `${BigInt(top) * 8n - 3n}`,
      value === "0" ? "2" : "0",
    ][ctx.below(3)];
  }
  if (!Array.isArray(value)) return null;
  return [value.slice(1), [...value, value[0]], value.toReversed()][ctx.below(3)];
}

/** For each field of the text of a certificate, a text in which that field is changed. */
export function mutantsOf(original, ctx) {
  return pathsIn(JSON.parse(original)).map((path) => {
    const data = JSON.parse(original);
    const owner = path.slice(0, -1).reduce((part, key) => part[key], data);
    owner[path.at(-1)] = mutated(owner[path.at(-1)], ctx);
    return { path, text: JSON.stringify(data) };
  });
}
