/// <reference lib="dom" />
// The settings that the address of the page holds. They are after the #, which no server is sent.

/** A text in the encoding of forms, where + stands for a space. An address that was typed has other signs in it. */
const FORM_ENCODED = /^[\w*.%+-]*$/;

/** A value of the address. A + is a plus, except in the links of earlier releases, which have the encoding of forms. */
function decoded(key: string, raw: string): string {
  const isOfForm = /%2B/i.test(raw) || (FORM_ENCODED.test(raw) && (raw.includes("%") || key === "script"));
  return new URLSearchParams(`value=${isOfForm ? raw : raw.replaceAll("+", "%2B")}`).get("value")!;
}

/** The settings of the present address. */
export function linkedSettings(): URLSearchParams {
  const pairs = location.hash.slice(1).split("&").map((pair) => pair.split("="));
  return new URLSearchParams(pairs.map(([key, ...rest]) => [key, decoded(key, rest.join("="))]));
}

function addressOf(settings: Record<string, string>): string {
  return `#${new URLSearchParams(settings).toString().replaceAll("+", "%20")}`;
}

/** Puts some settings in the address, in place of those that it holds. */
export function keepInLink(settings: Record<string, string>): void {
  history.replaceState(null, "", addressOf(settings));
}

/** The same as a new entry of the history, so that Back returns to the present one. */
export function goToLink(settings: Record<string, string>): void {
  if (addressOf(settings) !== (location.hash || "#")) history.pushState(null, "", addressOf(settings));
}
