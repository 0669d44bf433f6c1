/// <reference lib="dom" />
// The page: two tabs, and the address that says what they hold.
import { goToLink, linkedSettings } from "./address.ts";
import { CurveTab } from "./curve_tab.ts";
import { byId } from "./elements.ts";
import { ReplTab } from "./repl_tab.ts";

const TABS = { curve: new CurveTab(), repl: new ReplTab() };
type TabName = keyof typeof TABS;
const NAMES = Object.keys(TABS) as TabName[];

let current: TabName = "curve";

function show(name: TabName): void {
  current = name;
  for (const other of NAMES) {
    const tab = byId(`${other}-tab`);
    tab.setAttribute("aria-selected", `${other === name}`);
    tab.tabIndex = other === name ? 0 : -1;
    byId(`${other}-panel`).hidden = other !== name;
  }
}

function choose(name: TabName): void {
  show(name);
  goToLink(TABS[name].settings);
  byId(`${name}-tab`).focus();
}

function followLink(): void {
  const settings = linkedSettings();
  show(settings.get("tab") === "repl" ? "repl" : "curve");
  TABS[current].open(settings);
}

NAMES.forEach((name, i) => {
  const tab = byId(`${name}-tab`);
  tab.addEventListener("click", () => choose(name));
  tab.addEventListener("keydown", ({ key }) => {
    if (key === "ArrowLeft" || key === "ArrowRight") choose(NAMES[(i + 1) % NAMES.length]);
  });
});
document.addEventListener("keydown", ({ key }) => {
  if (key === "Escape") TABS[current].computer.stop();
});
addEventListener("hashchange", followLink);
followLink();
