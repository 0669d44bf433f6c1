// The REPL in a real terminal.
import { assert, assertStringIncludes } from "./assert.ts";
import { CTP, installed, inTemporaryFolder } from "./helpers.ts";
import { inTerminal } from "./terminal.ts";

Deno.test(
  "editing, completion, help, Ctrl-C and history",
  { ignore: !installed("tmux") },
  () =>
    inTemporaryFolder(async (folder) => {
      await inTerminal(folder, [], async ({ keys, shows, screen, ended }) => {
        await keys("kept = 42", "Left", "0", "Enter");
        await keys("nonsense", "Enter");
        await shows(/nonsense is not defined[^]*ctp>/);
        assertStringIncludes(await screen("-e"), "\x1b[31m");
        await keys("conduc", "Tab");
        await shows(/ctp> conductor/);
        await keys("([0, 0, 1,", "Enter");
        await shows(/\.\.\.>/);
        await keys("-l", "--", "-1, 0])\r");
        await shows(/^37$/m);
        await keys("?pair", "Enter");
        await shows(/Example:[^]*ctp>/);

        await keys("selmer([0,0,1,-30001,500000])", "Enter");
        await shows(/relations in a field of degree 8/);
        await keys("C-c");
        await shows(/interrupted[^]*ctp>/);
        await keys("(unfinished", "Enter");
        await shows(/unfinished\n\.\.\.>/);
        await keys("more", "C-c");
        await shows(/unfinished\n.*\nctp>/);
        await keys("kep", "Tab");
        await shows(/ctp> kept\n/);
        await keys(" + _", "Enter");
        await shows(/^439$/m);
        await keys("C-d");
        await ended();
      });
      await inTerminal(folder, ["NO_COLOR=1"], async ({ keys, shows, screen }) => {
        await keys("Up");
        await shows(/ctp> kept \+ _/);
        await keys("Enter");
        await shows(/kept is not defined/);
        assert(!(await screen("-e")).includes("\x1b[3"));
      });
    }),
);

Deno.test(
  "blocks in the history, Ctrl-R, parts of results, and pasted lines",
  { ignore: !installed("tmux") },
  () =>
    inTemporaryFolder(async (folder) => {
      await inTerminal(folder, [], async ({ keys, shows, screen }) => {
        await keys("-l", "for n in [7] {\r  print n^2\r}\rr = pairing(11a1)\rw = 10\r  - 3\rw\r");
        await shows(/^49$[^]*^7\nctp>/m);
        await keys("r.rank_d", "Tab");
        await shows(/ctp> r\.rank_decided/);
        await keys("C-u", "pairing(E).selmer_d", "Tab");
        await shows(/ctp> pairing\(E\)\.selmer_dim/);
        await keys("C-u", "C-r", "for");
        await shows(/search 'for'\) for n in \[7\] \{\n\.\.\.> {3}print n\^2\n\.\.\.> \}/);
        await keys("Left", "Up", "C-e", "BSpace", "3", "Enter");
        await shows(/^343$/m);

        await keys("-l", "selmer([0,0,1,-30001,500000])\rprint 6 * 111\r");
        await shows(/relations in a field/);
        await keys("C-c");
        await shows(/interrupted[^]*ctp>/);
        await keys("5 * 111", "Enter");
        await shows(/^555$/m);
        assert(!(await screen()).includes("666"));
      });
      await inTerminal(folder, [], async ({ keys, shows }) => {
        await keys("Up", "Up", "Up");
        await shows(/ctp> for n in \[7\] \{\n\.\.\.> {3}print n\^3\n\.\.\.> \}/);
      });
    }),
);

Deno.test(
  "after Ctrl-Z and fg the REPL goes on",
  { ignore: !installed("tmux") },
  () =>
    inTemporaryFolder(async (folder) => {
      Deno.writeTextFileSync(`${folder}/rc`, `PS1='shell$ '; PROMPT_COMMAND='unset PROMPT_COMMAND; ${CTP.join(" ")}'`);
      await inTerminal(folder, [], async ({ keys, shows }) => {
        await keys("6 *", "C-z");
        await shows(/Stopped[^]*shell\$/);
        await keys("fg", "Enter");
        await shows(/shell\$ fg[^]*ctp> 6 \*/);
        await keys(" 7", "Enter");
        await shows(/^42$/m);
      }, ["bash", "--rcfile", `${folder}/rc`, "-i"]);
    }),
);
