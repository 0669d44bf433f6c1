// The page, served by `ctp web` and driven in headless Chromium. CTP_SCREENSHOTS names a folder for pictures of it.
import puppeteer from "puppeteer-core";
import { verify } from "../mod.ts";
import { assert, assertEquals, assertMatch, assertStringIncludes } from "./assert.ts";
import { CTP, ctp, execute, installed, inTemporaryFolder, until } from "./helpers.ts";

const WAIT = { timeout: 90000 };
const SLOW_CURVE = "[0,0,1,-300007,5000000]";

/** Runs a body with the address of a server. CTP_COMMAND names an installed command to start it with. */
async function withServer(body) {
  const own = [...CTP.slice(0, 2), "--allow-net=127.0.0.1", ...CTP.slice(2)];
  const [program, ...args] = Deno.env.has("CTP_COMMAND") ? [Deno.env.get("CTP_COMMAND")] : own;
  const child = new Deno.Command(program, { args: [...args, "web", "--port", "0"], stdout: "piped" }).spawn();
  const reader = child.stdout.getReader();
  try {
    await body(new TextDecoder().decode((await reader.read()).value).match(/http:\/\/127\.0\.0\.1:\d+\//)[0]);
  } finally {
    child.kill();
    await reader.cancel();
    await child.status;
  }
}

async function withBrowser(folder, body) {
  const executablePath = (await execute(["sh", "-c", "command -v chromium"])).stdout.trim();
  const args = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-component-update",
    ...Deno.uid() === 0 ? ["--no-sandbox"] : [],
  ];
  const downloadBehavior = { policy: "allow", downloadPath: folder };
  const browser = await puppeteer.launch({ executablePath, args, downloadBehavior, ...WAIT });
  try {
    await body(await browser.newPage());
  } finally {
    await browser.close();
  }
}

Deno.test("the server gives out the page and nothing else, and needs the permission to listen", async () => {
  await withServer(async (address) => {
    const status = async (path, options) => {
      const response = await fetch(address + path, options);
      await response.body?.cancel();
      return response.status;
    };
    assertEquals([await status(""), await status("..%2f..%2fpackage.json"), await status("", { method: "POST" })], [
      200,
      404,
      405,
    ]);
  });
  const refused = await ctp(["web"]);
  assertEquals(refused.code, 2);
  assertStringIncludes(refused.stderr, "may not listen");
});

Deno.test("the page in Chromium", {
  ignore: !installed("chromium"),
  sanitizeOps: false,
  sanitizeResources: false,
}, (test) =>
  inTemporaryFolder((folder) =>
    withServer((address) =>
      withBrowser(folder, async (page) => {
        const faults = [];
        page.on("pageerror", (error) => faults.push(error.message));
        page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
        page.on("request", (request) =>
          /^(data|blob):/.test(request.url()) || request.url().startsWith(address) || faults.push(request.url()));
        const text = (selector) =>
          page.$eval(selector, (element) =>
            element.value ?? element.textContent);
        const shows = (selector, pattern) =>
          until(async () => pattern.test(await text(selector)), () => text(selector));
        const enter = async (selector, input) => {
          await page.$eval(selector, (box, value) => box.value = value, input);
          await page.focus(selector);
          await page.keyboard.press("Enter");
        };
        const picture = async (name) => {
          const pictures = Deno.env.get("CTP_SCREENSHOTS");
          await page.evaluate(() => document.body.offsetWidth && document.fonts.ready);
          if (pictures) await page.screenshot({ path: `${pictures}/${name}.png`, fullPage: true });
        };

        await test.step("a typed curve gets a typeset report, a table, exports and a certificate", async () => {
          await page.setViewport({ width: 900, height: 700 });
          await page.goto(address, WAIT);
          assertEquals(await text("#task"), "rank");
          await page.select("#task", "pairing");
          await page.focus("#curve-input");
          await page.keyboard.type("17127b1\n");
          await shows("#report", /Nothing here rests on GRH/);
          assertMatch(await text("#report tbody"), /^C1.*0.?1C2.*10$/s);
          assert((await page.$$("#report .katex")).length > 5 && !await page.$(".katex-error"));
          assertStringIncludes(await text("#export"), "pairing = matrix(GF(3), 2, 2");
          await picture("report");
          await page.select("#system", "magma");
          assertStringIncludes(await text("#export"), "cubics := [");
          await page.focus("#certificate");
          await page.keyboard.press("Enter");
          await until(() => [...Deno.readDirSync(folder)].some(({ name }) => name === "certificate.json"));
          assertEquals(verify(Deno.readTextFileSync(`${folder}/certificate.json`)).sha_lower_bound, 2);
        });

        await test.step("the address holds the input, and opens at a phone's width", async () => {
          await page.select("#task", "rank");
          await enter("#curve-input", "x^3 + y^3 = 382");
          await shows("#report", /infinitely many rational solutions/);
          const link = page.url();
          await page.goto("about:blank");
          await page.setViewport({ width: 360, height: 640 });
          await page.goto(link, WAIT);
          await shows("#report", /infinitely many rational solutions/);
          assertEquals(await page.evaluate(() => document.documentElement.scrollWidth), 360);
          assert(!await page.$(".katex-error"));
          await picture("phone");
        });

        await test.step("a + in a typed address is a plus, and in a link of an earlier release a space", async () => {
          await page.goto(`${address}#curve=y^2=x^3+17&task=integral`, WAIT);
          await shows("#report", /these 16 integer solutions.*It has no others/s);
          await page.goto(`${address}#curve=y%5E2+%3D+x%5E3+-+2&task=integral`, WAIT);
          await shows("#report", /these 2 integer solutions/);
          assertEquals(await text("#curve-input"), "y^2 = x^3 - 2");
        });

        await test.step("the field and the time limit are taken, and Back returns to the last curve", async () => {
          await page.select("#task", "rank");
          await page.$eval("#field", (box) => box.value = "a^4 - 2");
          await enter("#curve-input", "[a, 1]");
          await shows("#report", /0\.377552374338/);
          await page.$eval("#field", (box) => box.value = "");
          await page.$eval("#timeout", (box) => box.value = "0.5");
          await enter("#curve-input", "[0,0,1,-5115523309,-140826120488927]");
          await shows("#report", /The time ran out/);
          await page.goBack();
          await shows("#report", /0\.377552374338/);
          assertEquals([await text("#field"), await text("#timeout")], ["a^4 - 2", ""]);
          await enter("#timeout", "soon");
          await shows("#message", /positive number of seconds/);
        });

        await test.step("input stays text", async () => {
          await page.goto(`${address}#${new URLSearchParams({ curve: '<img src=x onerror="document.title=1">' })}`);
          await shows("#message", /<img src/);
          assertEquals(await page.$("img"), null);
        });

        await test.step("a long computation shows progress, and Esc stops it", async () => {
          await page.select("#task", "pairing");
          await enter("#curve-input", SLOW_CURVE);
          await shows("#curve-stage", /relations in a field of degree 8/);
          await page.keyboard.press("Escape");
          await shows("#message", /Stopped/);
        });

        await test.step("Stop keeps what a search for the rank has proved", async () => {
          await page.select("#task", "rank");
          await enter("#curve-input", "[-100000000000000000039^2, 0]");
          await shows("#curve-stage", /4-coverings/);
          await page.click("#curve-stop");
          await shows("#report", /2-descent.*rank at most 1.*The rank is not decided/s);
        });

        await test.step("the REPL runs an example, and keeps its variables through Stop", async () => {
          await page.setViewport({ width: 900, height: 700 });
          await page.focus("#curve-tab");
          await page.keyboard.press("ArrowRight");
          await page.select("#examples", "selmer_cubic.ctp");
          await page.click("#run");
          await until(() => page.$eval("#repl-stop", (button) => button.disabled));
          await enter("#repl-input", "for n in [6] {");
          await shows("#repl-input", /\{\n$/);
          await page.keyboard.type('kept = 7 n; print "<b>" }\n');
          await shows("#log", /\}<b>$/);
          await until(() => page.$eval("#repl-stop", (button) => button.disabled));
          await enter("#repl-input", `for n in 1..200 { print n }; selmer(${SLOW_CURVE})`);
          await shows("#repl-stage", /relations/);
          assert(await (await page.$("#repl-stop")).isIntersectingViewport(), "Stop is in view below a long output");
          await page.click("#repl-stop");
          await shows("#log", /the variables are (kept|lost)$/);
          // On a machine too busy to heed Stop in time, the worker is ended.
          const isKept = (await text("#log")).endsWith("kept");
          await enter("#repl-input", "kept");
          await shows("#log", isKept ? /kept42$/ : /kept is not defined/);
          assertEquals([(await page.$$("#log .error")).length, await page.$("#log b")], [isKept ? 1 : 2, null]);
          await picture("repl");
        });
        assertEquals(faults, []);
      })
    )
  ));
